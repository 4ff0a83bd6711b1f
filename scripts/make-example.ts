// Writes examples/greenhouse.csv: three weeks of made-up hourly readings from a greenhouse.
// The numbers are seeded, so running this again gives the same file.
import { writeFileSync } from 'node:fs';

const HOURS = 21 * 24;
const START = Date.UTC(2025, 3, 7);
const HEADER =
  'time,weather,air temperature (°C),humidity (%),CO2 (ppm),plant height (cm),water used,vents open';

/** What people and loggers really leave in such files, by row and column. */
const MISHAPS: [row: number, column: number, text: string][] = [
  [58, 2, '-999'],
  [59, 2, '-999'],
  [131, 3, 'n/a'],
  [132, 3, ''],
  [207, 4, '6l2'],
  [290, 6, '850 mL'],
  [344, 4, '2950'],
  [415, 5, 'see note'],
];

let seed = 20_250_407;
function uniform(): number {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}

function normal(sd: number): number {
  return sd * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

const SKIES = [
  { name: 'sunny', light: 1 },
  { name: 'sunny', light: 1 },
  { name: 'cloudy', light: 0.8 },
  { name: 'sunny', light: 1 },
  { name: 'cloudy', light: 0.8 },
  { name: 'rain', light: 0.6 },
];

const rows: string[][] = [];
let sky = SKIES[0];
let drift = 0;
for (let hour = 0; hour < HOURS; hour++) {
  if (hour % 8 === 0) sky = SKIES[Math.floor(uniform() * SKIES.length)];
  drift = 0.8 * drift + normal(0.35);
  const day = Math.cos((2 * Math.PI * ((hour % 24) - 14)) / 24);
  const temperature = 18.5 + hour / 250 + 4.5 * day + 3 * sky.light + drift;
  const ventsOpen = temperature > 25;
  rows.push([
    new Date(START + hour * 3_600_000).toISOString().slice(0, 16).replace('T', ' '),
    sky.name,
    temperature.toFixed(1),
    (120 - 2 * temperature - 9 * sky.light + normal(2.6)).toFixed(1),
    (ventsOpen ? 440 + normal(16) : 640 - 45 * day + normal(30)).toFixed(0),
    (12 + hour * 0.052 + normal(0.35)).toFixed(1),
    `${Math.exp(0.3 + 0.3 * day * sky.light + normal(0.4)).toFixed(2)} L`,
    ventsOpen ? 'yes' : 'no',
  ]);
}
for (const [row, column, text] of MISHAPS) rows[row][column] = text;

writeFileSync('examples/greenhouse.csv', [HEADER, ...rows.map(String), ''].join('\n'));
