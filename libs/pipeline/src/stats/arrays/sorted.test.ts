import { expect, it } from 'vitest';
import { tiesOf } from './sorted.js';

it('counts a run of ties that spans several blocks as one', () => {
  const sorted = Float64Array.from({ length: 30_000 }, (_, i) =>
    i < 100 ? i : i < 20_000 ? 99.25 : i,
  );
  expect(tiesOf(sorted)).toEqual({ distinct: 10_101, longestRun: 19_900, leastGap: 0.25 });
});

it('takes both zeros for one value, which has no gap', () => {
  expect(tiesOf(Float64Array.of(-0, 0))).toEqual({
    distinct: 1,
    longestRun: 2,
    leastGap: Infinity,
  });
});
