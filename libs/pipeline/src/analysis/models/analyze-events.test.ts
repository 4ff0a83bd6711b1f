import { describe, expect, it } from 'vitest';
import { drawn, randomSource } from '../../../../../test/support/random.js';
import { rangeOf } from '../../stats/arrays/reductions.js';
import type { SeriesContext } from '../context/series-context.js';
import { analyzeChanges } from './analyze-changes.js';
import { analyzeEvents } from './analyze-events.js';

const [HOUR, DAY] = [3600, 86_400];
/** A Monday. */
const START = Date.UTC(2024, 0, 1) / 1000;

function analyze(y: Float64Array, step = HOUR, x = drawn(y.length, (i) => START + i * step)) {
  const [min, max] = rangeOf(y);
  const context = {
    series: { against: 'time', x, y },
    rowOf: (index: number) => index,
    stats: { min, max, zeros: y.filter((value) => value === 0).length },
    axis: { kind: 'time', columns: ['time'], start: x[0], end: x.at(-1), step },
    found: {},
  } as unknown as SeriesContext;
  for (const analyzer of [analyzeChanges, analyzeEvents])
    Object.assign(context.found, analyzer(context));
  return context.found;
}

function noisy(length: number, shape: (i: number) => number, sd = 1): Float64Array {
  const { normal } = randomSource(3);
  return drawn(length, (i) => shape(i) + sd * normal());
}

const wave = (i: number, period: number) => Math.sin((2 * Math.PI * i) / period);
const near = (value: number, margin: number) =>
  expect.toSatisfy((found: number) => Math.abs(found - value) <= margin);
/** Busy from 8 to 18 on weekdays. */
const office = (hour: number) => (hour % 168 < 120 && hour % 24 >= 8 && hour % 24 < 18 ? 50 : 20);

describe('an unusual stretch', () => {
  it('is found within the usual range, once, with what is usual for that time of the week', () => {
    const holiday = 5 * 168 + 3 * 24 + 8;
    const y = noisy(10 * 168, (i) => (i >= holiday && i < holiday + 10 ? 20 : office(i)));
    expect(analyze(y)).toMatchObject({
      changes: [],
      events: [
        {
          kind: 'unusual',
          row: holiday,
          rows: 10,
          endX: START + (holiday + 9) * HOUR,
          value: near(20, 1),
          usual: near(50, 1),
          season: 'week',
        },
      ],
    });
  });

  it('is judged against the time of year', () => {
    const y = noisy(2000, (i) => 10 * wave(i, 365.25) + (i >= 1000 && i < 1020 ? 6 : 0));
    expect(analyze(y, DAY).events).toMatchObject([{ row: near(1000, 2), season: 'year' }]);
  });

  it('is placed among the rows of a long series, also after a stray time', () => {
    const y = noisy(100_000, (i) => 5 * wave(i, 1440) + (i >= 61_234 && i < 61_500 ? 4 : 0));
    const x = drawn(y.length, (i) => (i === 0 ? 0 : START + 60 * i));
    expect(analyze(y, 60, x).events).toMatchObject([
      { kind: 'unusual', row: near(61_234, 3), rows: near(266, 6) },
    ]);
  });

  it('is not a day that a gap or an end of a long series cuts short', () => {
    const x = drawn(60_000, (i) => START + (5 + i + (i < 30_003 ? 0 : 60)) * HOUR);
    const y = noisy(x.length, (i) => 10 * wave(x[i], DAY), 0.3);
    expect(analyze(y, HOUR, x).events).toEqual([]);
  });

  it('may last to the end of the series', () => {
    const y = noisy(1000, (i) => (i >= 997 ? 30 : 0));
    expect(analyze(y).events).toMatchObject([{ kind: 'unusual', row: 997, rows: 3 }]);
  });

  it('is not a step that lasts', () => {
    const y = noisy(1000, (i) => (i >= 930 ? 30 : 0));
    expect(analyze(y)).toMatchObject({ changes: [{ row: 930 }], events: [] });
  });

  it('is reported as a spike if it is one', () => {
    const y = noisy(1000, (i) => (i === 400 ? 50 : 10));
    expect(analyze(y).events).toMatchObject([
      { kind: 'spike', row: 400, usual: near(10, 2), size: expect.any(Number) },
    ]);
  });
});

describe('what is routine', () => {
  it('is no spike, though a far higher one is', () => {
    const y = noisy(5000, () => 0);
    for (let k = 1; k <= 30; k++) y[100 * k + k * k] = 50 + k;
    expect(analyze(y).events).toEqual([]);
    y[4500] = 500;
    expect(analyze(y).events).toMatchObject([{ kind: 'spike', row: 4500 }]);
  });

  it('is no stuck sensor', () => {
    const y = noisy(5000, () => 0);
    for (let k = 1; k <= 20; k++) y.fill(k / 50, 200 * k + k * k, 200 * k + k * k + 10);
    expect(analyze(y).events).toEqual([]);
  });
});

describe('zeros', () => {
  const { uniform } = randomSource(9);
  const withZeros = (y: Float64Array) => y.map((value) => (uniform() < 0.02 ? 0 : value));

  it.each([200, 20_000])('are one dropout event in %i readings far from zero', (length) => {
    const y = withZeros(noisy(length, () => 2.5, 0.02));
    for (const i of [17, 60, 151]) y[i] = 0;
    const rows = y.filter((value) => value === 0).length;
    expect(analyze(y).events).toMatchObject([
      { kind: 'dropout', row: y.indexOf(0), rows, value: 0, usual: near(2.5, 0.05) },
    ]);
  });

  it.each([
    ['counts', noisy(1000, () => 4, 2).map((value) => Math.max(0, Math.round(value)))],
    ['a switch', withZeros(drawn(1000, () => 1))],
    ['a shop that closes on Sundays', noisy(700, () => 90).map((v, i) => (i % 7 === 6 ? 0 : v))],
    ['a temperature', noisy(1000, (i) => 9 * wave(i, 365)).map(Math.round)],
  ])('are natural in %s', (_, y) => {
    expect(analyze(y, DAY).events).toEqual([]);
  });
});

describe('a change in hourly values with a day, a week and a year', () => {
  const seasons = (i: number) => office(i) + 25 * Math.abs(wave(i, 2 * 8766));

  it.each([2, 4])('is not claimed of %i years of seasons', (years) => {
    expect(analyze(noisy(years * 8766, seasons, 3))).toMatchObject({ changes: [], events: [] });
  });

  it('is found although the seasons are larger', () => {
    const y = noisy(5 * 8766, (i) => seasons(i) + (i < 30_000 ? 0 : 10), 3);
    expect(analyze(y).changes).toMatchObject([{ kind: 'level', row: near(30_000, 24) }]);
  });
});

it('survives values near the largest number, and a single time', () => {
  expect(() => analyze(noisy(9000, (i) => 1e308 * wave(i, 24), 1e306))).not.toThrow();
  expect(() =>
    analyze(
      noisy(9000, () => 0),
      0,
    ),
  ).not.toThrow();
});
