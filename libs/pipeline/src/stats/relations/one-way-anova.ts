import { sumBy } from '../arrays/reductions.js';
import { upperTailOfF } from '../numeric/jstat.js';

export interface GroupMoments {
  count: number;
  mean: number;
  /** The sum of the squared distances from `mean`. */
  squares: number;
}

/** The sums of squares, and the F test's p-value. That is null with one group, or one value in each. */
type OneWayAnova = { between: number; within: number; p: number | null };

/** An `origin` near the means keeps the digits in which they differ. */
export function oneWayAnova(groups: GroupMoments[], origin = 0): OneWayAnova {
  const n = sumBy(groups, ({ count }) => count);
  const present = groups.filter(({ count }) => count > 0).length;
  const shift = sumBy(groups, ({ count, mean }) => count * (mean - origin)) / n;
  const between = sumBy(groups, ({ count, mean }) => count * (mean - origin - shift) ** 2);
  const within = sumBy(groups, ({ squares }) => squares);
  const [df1, df2] = [present - 1, n - present];
  const p = df1 > 0 && df2 > 0 ? upperTailOfF(between / df1 / (within / df2), df1, df2) : null;
  return { between, within, p };
}
