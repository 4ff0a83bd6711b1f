import { expect, it } from 'vitest';
import { drawn, randomSource } from '../../../../../test/support/random.js';
import {
  bell,
  DETECTIONS,
  FALSE_ALARMS,
  positions,
  rateOf,
} from '../../../../../test/support/simulated-series.js';
import { rangeOf } from '../../stats/arrays/reductions.js';
import type { SeriesContext } from '../context/series-context.js';
import { analyzeChanges } from './analyze-changes.js';
import { analyzeEvents } from './analyze-events.js';
import { analyzeCurve, analyzePeaks } from './analyze-shape.js';

function analyze(y: Float64Array, { kind = 'row', x = positions(y), isUnordered = false } = {}) {
  const [min, max] = rangeOf(y);
  const context = {
    series: { against: null, x, y },
    rowOf: (index: number) => index + 1000,
    stats: { min, max, zeros: 0 },
    axis: { kind, columns: [], start: x[0], end: x.at(-1), step: x[1] - x[0] },
    isUnordered,
    points: 20,
    found: {},
  } as unknown as SeriesContext;
  for (const analyzer of [analyzeCurve, analyzePeaks, analyzeChanges, analyzeEvents])
    Object.assign(context.found, analyzer(context));
  return context.found;
}

const noisy = (length: number, shape: (i: number) => number, sd = 1) => {
  const { normal } = randomSource(5);
  return drawn(length, (i) => shape(i) + sd * normal());
};

it.each(FALSE_ALARMS)('seldom claims $name', (trial) => {
  expect(rateOf(trial, 20)).toBeLessThanOrEqual(0.15);
});

it.each(DETECTIONS)('finds $name', (trial) => {
  expect(rateOf(trial, 20)).toBeGreaterThanOrEqual(0.8);
});

it.each(['row', 'number'])(
  'gives the row and both levels of a step, over a %s that counts',
  (kind) => {
    const { changes } = analyze(
      noisy(200, (i) => (i < 80 ? 10 : 20)),
      { kind },
    );
    const [before, after] = [expect.closeTo(10, 0), expect.closeTo(20, 0)];
    expect(changes).toMatchObject([{ row: 1080, x: 80, kind: 'level', before, after }]);
  },
);

it('finds a step without noise, and nothing in a constant or a line', () => {
  expect(analyze(drawn(100, (i) => (i < 30 ? 1 : 2))).changes).toMatchObject([{ x: 30 }]);
  expect(analyze(drawn(100, () => 0.1))).toEqual({ changes: [], events: [], eventCount: 0 });
  expect(analyze(drawn(100, (i) => 5 + i / 3)).changes).toEqual([]);
});

it('does not take a trend across a gap for a step', () => {
  const x = drawn(200, (i) => (i < 100 ? i : i + 500));
  expect(
    analyze(
      noisy(200, (i) => x[i] / 10),
      { x },
    ).changes,
  ).toEqual([]);
});

it('says nothing of records in no order', () => {
  expect(
    analyze(
      noisy(200, (i) => (i < 80 ? 10 : 20)),
      { isUnordered: true },
    ),
  ).toEqual({});
});

it('lists the largest spikes and counts all', () => {
  const y = noisy(200_000, () => 0);
  // Each pair is one occasion, and 15 of those are rare in so long a series.
  for (let k = 1; k <= 30; k++)
    y[10_000 * ((k + 1) >> 1) + k * k] = (k % 2 ? 1 : -1) * (50 + 10 * k);
  const { events, eventCount } = analyze(y);
  expect(eventCount).toBe(30);
  expect(events?.map(({ value }) => Math.abs(value))).toEqual([...drawn(20, (i) => 160 + 10 * i)]);
});

it('does not take a scheduled burst for a spike', () => {
  expect(analyze(noisy(2000, (i) => (i % 144 === 9 ? 50 : 0))).events).toEqual([]);
});

it('measures the peaks of a spectrum on a sloping baseline, and calls them nothing else', () => {
  const x = drawn(640, (i) => 380 + i / 2);
  const y = noisy(640, (i) => i / 2000 + bell(x[i], 450, 8) + 0.4 * bell(x[i], 600, 3), 0.005);
  const { peaks, ...rest } = analyze(y, { kind: 'number', x });
  expect(peaks).toMatchObject([
    {
      position: expect.closeTo(450, 0),
      height: expect.closeTo(1.07, 1),
      width: expect.closeTo(18.8, 0),
    },
    {
      position: expect.closeTo(600, 0),
      height: expect.closeTo(0.62, 1),
      width: expect.closeTo(7.1, 0),
    },
  ]);
  expect(rest).toEqual({ curve: null, peakCount: 2, changes: [] });
});

it.each([
  ['linear', [3, 2], (x) => 3 + 2 * x],
  ['quadratic', [1, -4, 0.5], (x) => 1 - 4 * x + 0.5 * x * x],
  ['exponential', [2, 9, -0.6], (x) => 2 + 9 * Math.exp(-0.6 * x)],
  ['power', [2, 1.5], (x) => 2 * x ** 1.5],
  ['logarithmic', [1, 3], (x) => 1 + 3 * Math.log(x)],
  ['saturation', [8, 2], (x) => (8 * x) / (2 + x)],
  ['logistic', [1, 6, 4, 0.7], (x) => 1 + 6 / (1 + Math.exp((4 - x) / 0.7))],
  ['gaussian', [1, 5, 6, 0.8], (x) => 1 + 5 * bell(x, 6, 0.8)],
] as [string, number[], (x: number) => number][])(
  'recovers a %s curve within its standard errors',
  (form, truth, shape) => {
    const x = drawn(100, (i) => (i + 1) / 10);
    const { curve } = analyze(
      noisy(100, (i) => shape(x[i]), 0.05),
      { kind: 'number', x },
    );
    expect(curve?.form).toBe(form);
    curve?.parameters.forEach(({ value, error }, k) => {
      expect(Math.abs(value - truth[k])).toBeLessThan(3.5 * Number(error));
      expect(error).toBeLessThan(0.1);
    });
  },
);

it('gives a pulse its full height when its highest value is at its edge', () => {
  const pulse = noisy(400, (i) => (i === 150 ? 5.5 : i > 150 && i < 250 ? 5 : 0), 0.02);
  const { peaks } = analyze(pulse, { kind: 'number', x: positions(pulse).map((i) => i / 10) });
  expect(peaks?.map(({ height }) => Math.round(height))).toEqual([5]);
});
