import { expect, it } from 'vitest';
import { drawn, randomSource } from '../../../../../test/support/random.js';
import { selectMedian, medianOf } from './median.js';

it('selects the same median as sorting, with and without ties', () => {
  const { uniform } = randomSource(1);
  for (let length = 1; length <= 60; length++) {
    for (const levels of [1, 3, 1000]) {
      const values = drawn(length, () => Math.floor(levels * uniform()));
      expect(selectMedian(values)).toBe(medianOf(values));
    }
  }
});
