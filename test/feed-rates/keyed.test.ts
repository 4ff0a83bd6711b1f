// How often sound feeds with many series raise an alert by key, and how large their state grows. Seeded.
import { checkDelivery, newBaseline, type Delivery, type Series } from '@csvmill/feeds';
import { expect, it } from 'vitest';
import { randomSource } from '../support/random.js';

const DAYS = 60;
type Random = ReturnType<typeof randomSource>;
type Next = (last: number, level: number, day: number, random: Random) => number;

/** Student's t with 3 degrees of freedom. */
const heavy = ({ normal }: Random) =>
  normal() / Math.sqrt((normal() ** 2 + normal() ** 2 + normal() ** 2) / 3);

const KINDS: Next[] = [
  (_, level, __, random) => level * (1 + 0.1 * random.normal()),
  (last, _, __, random) => last * Math.exp(0.03 * heavy(random)),
  (_, level, __, random) => level * Math.exp(0.7 * random.normal()),
  (_, level, day, random) => level * (day % 7 > 4 ? 0.3 : 1) * (1 + 0.05 * random.normal()),
  (last, level, _, random) => last + 0.01 * level * random.exponential(),
  (_, level, __, random) => (random.uniform() < 0.2 ? level * random.exponential() : 0),
];

function simulate(next: Next, keys: number, measures: number, random: Random) {
  const levels = Array.from({ length: keys }, () =>
    Array.from({ length: measures }, () => Math.exp(4 + random.normal())),
  );
  const columns = levels[0].map((_, at) => ({
    name: `c${at}`,
    type: 'number',
    unit: null,
    isMeasure: true,
    missingShare: 0,
  }));
  let [values, baseline, alerts] = [levels, newBaseline(), 0];
  let open = new Set<string>();
  for (let day = 0; day < DAYS; day++) {
    values = values.map((row, key) =>
      row.map((last, at) => +next(last, levels[key][at], day, random).toPrecision(7)),
    );
    const series = values.map((row, key): Series => [key, `key ${key}`, String(key + 2), row]);
    const detail = {
      columns: [],
      keys: { columns: ['key'], count: keys, checksum: 0, series, measures: [...columns.keys()] },
    };
    const delivery = {
      file: `${day}.csv`,
      sha256: String(day),
      rows: keys,
      span: null,
      columns,
      detail,
    };
    const check = checkDelivery(baseline, delivery as Delivery, { ignore: [], timezone: 'UTC' });
    alerts += Number(check.faults.some(({ key }) => !open.has(key)));
    [baseline, open] = [check.baseline, new Set(check.faults.map(({ key }) => key))];
  }
  return { alerts, bytes: JSON.stringify(baseline).length };
}

it.each([
  [4, 1],
  [30, 1],
  [300, 3],
  [30, 30],
])('opens an alert on at most 1 delivery in 100 of %i series in %i columns', (keys, measures) => {
  const random = randomSource(keys + measures);
  const feeds = [...KINDS, ...KINDS].map((next) => simulate(next, keys, measures, random));
  expect(feeds.reduce((sum, { alerts }) => sum + alerts, 0)).toBeLessThanOrEqual(
    0.01 * DAYS * feeds.length,
  );
  expect(Math.max(...feeds.map(({ bytes }) => bytes))).toBeLessThan(100_000);
});
