import { expect, it } from 'vitest';
import { drawn, randomSource } from '../../../../../test/support/random.js';
import { testCorrelations } from './correlation-tests.js';
import { sampleSeries } from './series-sample.js';

it('does not take the levels of a long table’s series for a relation', () => {
  const { normal } = randomSource(1);
  const columns = [0, 1].map(() => drawn(200, (row) => 10 * Math.floor(row / 40) + normal()));
  expect(testCorrelations(columns, [40, 80, 120, 160, 200]).p[0][1]).toBeGreaterThan(0.05);
  expect(testCorrelations(columns, null).p[0][1]).toBeLessThan(1e-9);
});

it('allows for the number of pairs', () => {
  const { normal } = randomSource(2);
  const smallest = drawn(60, () => {
    const columns = Array.from({ length: 12 }, () => drawn(40, normal));
    return Math.min(...testCorrelations(columns, [40]).p.flatMap((row) => row.map((p) => p ?? 1)));
  });
  expect(smallest.filter((p) => p < 0.05).length).toBeLessThan(8);
});

it('finds a relation that a common trend hides, in spite of missing values', () => {
  const { normal } = randomSource(3);
  const shared = drawn(200, normal);
  const a = shared.map((value, row) => (row % 9 === 0 ? NaN : row + value));
  const b = shared.map((value, row) => row - value + normal() / 2);
  expect(testCorrelations([a, b], [200]).r[0][1]).toBeLessThan(-0.7);
});

it('samples each series at even steps', () => {
  const series = [0, 300].map((start) => ({ key: [], start, end: start + 300 }));
  const sample = sampleSeries({ rows: null, series }, 200);
  expect(sample.ends).toEqual([100, 200]);
  expect(sample.rows.slice(98, 102)).toEqual([294, 297, 300, 303]);
});
