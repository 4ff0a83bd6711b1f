import fc from 'fast-check';
import { expect, it } from 'vitest';
import { drawn, randomSource } from '../../../../../test/support/random.js';
import { radixSort } from './radix-sort.js';

const { uniform, normal } = randomSource(1);

function expectSorted(values: Float64Array) {
  const expected = values.toSorted();
  expect(radixSort(values).findIndex((value, i) => value !== expected[i])).toBe(-1);
}

it.each<[string, (i: number) => number]>([
  ['normal values', normal],
  ['few different values', () => Math.round(3 * normal())],
  ['every magnitude and sign', () => Math.sign(normal()) * 10 ** (600 * uniform() - 300)],
  ['the ends of the range of doubles', () => (2 * uniform() - 1) * Number.MAX_VALUE],
  ['denormal values', () => Math.round(100 * normal()) * Number.MIN_VALUE],
  ['neighbouring doubles', () => 1 + Math.floor(50 * uniform()) * Number.EPSILON],
  ['both zeros below positive values', () => [0, -0, uniform()][Math.floor(3 * uniform())]],
  ['both zeros above negative values', () => [0, -0, -uniform()][Math.floor(3 * uniform())]],
  ['one far outlier', (i) => (i === 7 ? 1e300 : normal())],
  ['a falling sequence', (i) => -i],
])('sorts %s', (_, draw) => {
  for (const length of [33, 301, 3000, 60_000]) expectSorted(drawn(length, draw));
});

it('sorts more values than the kernel takes at once', () => {
  expectSorted(drawn(2_200_001, (i) => (i % 3 === 0 ? 0.5 : normal())));
  expectSorted(drawn(2_200_001, (i) => (i % 3 === 0 ? uniform() : 0)));
});

it('sorts a long column whose values start to differ only late', () => {
  expectSorted(drawn(100_000, (i) => (i < 60_000 ? i % 7 : normal())));
});

it('agrees with the built-in sort on any finite doubles', () => {
  const double = fc.double({ noNaN: true, noDefaultInfinity: true });
  const arrays = fc.array(double, { minLength: 250, maxLength: 5000, size: 'max' });
  const property = fc.property(arrays, (values) => expectSorted(Float64Array.from(values)));
  fc.assert(property, { seed: 1, numRuns: 20 });
});
