// Writes the made-up feed in examples/plant: a file a day with the hourly use of three electricity meters.
// Each file repeats the last hours of the day before, and corrects a value that was an estimate.
// The numbers are seeded, so running this again gives the same files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { randomSource } from '../test/support/random.js';

const DAYS = 12;
const START = Date.UTC(2025, 2, 3);
const HOUR = 3_600_000;
const REPEATED_HOURS = 3;
/** Each meter's use at night, and what it adds at noon. */
const METERS: [name: string, base: number, peak: number][] = [
  ['kiln', 42, 18],
  ['compressor', 11, 14],
  ['office', 2, 5],
];
/** The last delivery has no readings of this meter, so that the feed has an alert to show. */
const FAULTY_METER = 'office';

const { normal } = randomSource(3);
const readings = Array.from({ length: 24 * DAYS }, (_, hour) =>
  METERS.map(([meter, base, peak]) => {
    const load = Math.max(0, Math.sin((Math.PI * ((hour % 24) - 5)) / 15));
    return { hour, meter, use: (base + peak * load) * (1 + 0.04 * normal()) };
  }),
).flat();
const timeOf = (hour: number): string => new Date(START + hour * HOUR).toISOString();

mkdirSync('examples/plant', { recursive: true });
for (let day = 0; day < DAYS; day++) {
  const [start, end] = [24 * day, 24 * (day + 1)];
  const rows = readings
    .filter(({ hour }) => hour >= start - REPEATED_HOURS && hour < end)
    .map(({ hour, meter, use }) => {
      const isEstimate = meter === 'kiln' && hour === end - 1;
      const isLost = day === DAYS - 1 && meter === FAULTY_METER && hour >= start;
      const value = isLost ? '' : (isEstimate ? METERS[0][1] : use).toFixed(2);
      return `${timeOf(hour).slice(0, 16).replace('T', ' ')},${meter},${value}\n`;
    });
  const path = `examples/plant/meter-${timeOf(start).slice(0, 10).replaceAll('-', '')}.csv`;
  writeFileSync(path, `time,meter,energy (kWh)\n${rows.join('')}`);
}
