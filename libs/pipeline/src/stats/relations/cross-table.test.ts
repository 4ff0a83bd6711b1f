import { expect, it } from 'vitest';
import { randomSource } from '../../../../../test/support/random.js';
import { crossTableOf, tauOf, testIndependence, transposed } from './cross-table.js';

it('counts the pairs of levels, without the rows that lack one', () => {
  const a = { codes: Uint16Array.of(1, 1, 2, 0, 2), size: 2 };
  const b = { codes: Uint16Array.of(1, 2, 2, 1, 0), size: 2 };
  expect(crossTableOf(a, b)).toEqual([
    [1, 1],
    [0, 1],
  ]);
});

it('gives the chi-squared test and the corrected V of a two-by-two table', () => {
  // χ² = 100 · (30 · 30 − 20 · 20)² / 50⁴ = 4, which is two standard deviations.
  const { p, v } = testIndependence([
    [30, 20],
    [20, 30],
  ]);
  expect(p).toBeCloseTo(0.0455003, 6);
  expect(v).toBeCloseTo(Math.sqrt((0.04 - 1 / 99) / (1 - 1 / 99)), 10);
});

it('gives a τ of 1 from a category to one that it nests, and less the other way', () => {
  const nested = [
    [10, 0],
    [10, 0],
    [0, 20],
  ];
  expect(tauOf(nested)).toBe(1);
  expect(tauOf(transposed(nested))).toBeCloseTo(0.6, 10);
});

it('keeps its level with many rare levels and a rare outcome', () => {
  const { uniform, exponential } = randomSource(3);
  const coded = (size: number, draw: () => number) => ({
    codes: Uint16Array.from({ length: 300 }, draw),
    size,
  });
  const ps = Array.from({ length: 400 }, () => {
    const a = coded(30, () => Math.min(30, Math.ceil(4 * exponential())));
    const b = coded(2, () => (uniform() < 0.05 ? 2 : 1));
    return testIndependence(crossTableOf(a, b)).p;
  });
  expect(ps.filter((p) => p < 0.01).length).toBeLessThanOrEqual(8);
});
