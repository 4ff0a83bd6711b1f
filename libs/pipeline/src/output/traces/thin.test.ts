import { expect, it } from 'vitest';
import { thin } from './thin.js';

const positions = (length: number) => Float64Array.from({ length }, (_, i) => i);

it('keeps a short series whole, but for its gaps', () => {
  expect(thin(positions(4), Float64Array.of(5, NaN, 0, 7), 4)).toEqual({
    x: [0, 2, 3],
    y: [5, 0, 7],
  });
});

it('keeps the first lowest and highest value of each stretch, in their order', () => {
  const y = Float64Array.of(...[1, 9, 0, 9], ...[NaN, NaN, NaN, NaN], ...[3, 3, NaN, 3, 3]);
  expect(thin(positions(13), y, 6)).toEqual({ x: [1, 2, 8], y: [9, 0, 3] });
});
