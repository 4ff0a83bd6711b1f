// Sources that deliver tables, for the tests of drift.
import { randomSource } from './random.js';

type Random = ReturnType<typeof randomSource>;
/** Makes a column's cells, one for each call, given the row's number over all deliveries. */
export type Source = (random: Random) => (row: number) => unknown;

export const pick = <Item>({ uniform }: Random, items: Item[]) =>
  items[Math.floor(uniform() * items.length)];

const each =
  (cell: (random: Random, row: number) => unknown): Source =>
  (random) =>
  (row) =>
    cell(random, row);

/** A stationary series with this lag-1 autocorrelation and a variance of 1. */
export function series({ normal }: Random, memory: number) {
  let value = normal();
  return () => (value = memory * value + Math.sqrt(1 - memory ** 2) * normal());
}

const wandering =
  (
    memory: number,
    cell: (value: number, random: Random) => unknown = (x) => x.toFixed(3),
  ): Source =>
  (random) => {
    const next = series(random, memory);
    return () => cell(next(), random);
  };

const adding =
  (step: (random: Random) => number): Source =>
  (random) => {
    let total: number | undefined;
    return (row) => (total = (total ?? row) + step(random)).toFixed(2);
  };

/** Independent rows, as in a list of orders. */
export const ORDERS: Record<string, Source> = {
  id: each((_, row) => row + 1),
  time: each((_, row) => new Date(Date.UTC(2025, 0, 1, 0, row)).toISOString().slice(0, 19)),
  region: each((random) => pick(random, ['north', 'south', 'east', 'west'])),
  price: each(({ normal }) => (50 + 10 * normal()).toFixed(2)),
  'mass (g)': each(({ normal }) => Math.round(Math.exp(6 + 0.5 * normal()))),
  items: each(({ exponential }) => 1 + Math.floor(3 * exponential())),
  discount: each(({ uniform }) => (uniform() < 0.03 ? '' : (20 * uniform()).toFixed(1))),
  returned: each(({ uniform }) => uniform() < 0.02),
  flag: each(({ uniform }) => Number(uniform() < 0.02)),
  reference: each(({ uniform }) => `R${Math.floor(uniform() * 2 ** 48).toString(36)}x`),
};

/** All that tempts a test to cry wolf. */
export const AWKWARD: Record<string, Source> = {
  ...ORDERS,
  skewed: each(({ normal }) => Math.exp(3 * normal()).toExponential(4)),
  wild: each(({ normal }) => (normal() / normal()).toFixed(3)),
  rain: each(({ uniform, exponential }) => (uniform() < 0.9 ? 0 : exponential().toFixed(1))),
  nearlyWhole: each(({ uniform }) => Math.floor(40 * uniform()) + (uniform() < 0.01 ? 0.5 : 0)),
  sparse: each(({ uniform }) => (uniform() < 0.97 ? '' : uniform().toFixed(2))),
  stray: each(({ uniform }) => (uniform() < 0.002 ? `e${uniform()}` : uniform().toFixed(2))),
  constant: each(() => 7),
  rare: each(
    ({ exponential }) => `kind ${'abcdefghijklmnop'[Math.min(15, Math.floor(exponential()))]}`,
  ),
  city: each(({ uniform }) => `city-${Math.floor(uniform() ** -2)}`),
  station: each(({ uniform }) => `station-${Math.floor(300 * uniform())}`),
  customer_id: each(({ uniform }, row) => Math.floor((row + 50) * uniform())),
  ticket: each(({ uniform }, row) => 10 * row + Math.floor(30 * uniform())),
  epoch: each((_, row) => 1_700_000_000 + 60 * row),
  clock: each((_, row) => new Date(60_000 * row).toISOString().slice(11, 19)),
  year: each((_, row) => 2000 + Math.floor(row / 5000)),
  label: each((_, row) => `W-${Math.floor(row / 700)}`),
  meter: adding(({ exponential }) => exponential() ** 3 / 6),
  walk: ({ normal }) => {
    let place = 0;
    return () => (place += normal()).toFixed(2);
  },
  lingering: wandering(0.6),
  slow: wandering(0.95),
  slower: wandering(0.999),
  daily: each(({ normal }, row) => (5 * Math.sin((row * Math.PI) / 12) + normal()).toFixed(2)),
};

/** Series whose memory shows only in a delivery that is several times as long. */
export const SLOW: Record<string, Source> = {
  noisySlow: wandering(0.995, (value, { normal }) => (value + 2 * normal()).toFixed(3)),
  stormy: wandering(0.99, (value, { normal }) => (Math.exp(value) * normal()).toFixed(3)),
  mode: wandering(0.98, (value) => (value < -0.5 ? 'idle' : value < 0.5 ? 'busy' : 'full')),
};

/** A table of `rows` rows that goes on from row `from` of its source. */
export function delivery(sources: Record<string, Source>, seed: number, rows: number, from = 0) {
  const random = randomSource(seed);
  const cells = Object.values(sources).map((source) => source(random));
  const lines = Array.from({ length: rows }, (_, row) => cells.map((cell) => cell(from + row)));
  return `${Object.keys(sources).join()}\n${lines.join('\n')}\n`;
}

/** A source with each of its cells changed. */
export function altered(
  source: Source,
  alter: (cell, random: Random, row: number) => unknown,
): Source {
  return (random) => {
    const cell = source(random);
    return (row) => alter(cell(row), random, row);
  };
}
