// The mean of many series at each position that most of them share.
import type { Series } from '../series/series.js';

type Points = Pick<Series, 'x' | 'y'>;

/** A mean of fewer series would move when series join or leave. */
const MIN_SHARE = 0.8;
/** Bounds the work. Series that share no positions reach it soon. */
const MAX_POSITIONS = 5000;

/** Undefined if the series share too few positions, or have too many. */
export function meanSeriesOf(all: Points[]): Points | undefined {
  const sums = new Map<number, { sum: number; count: number }>();
  for (const { x, y } of all) {
    if (x.length > MAX_POSITIONS || sums.size > MAX_POSITIONS) return undefined;
    for (let i = 0; i < x.length; i++) {
      const cell = sums.get(x[i]) ?? { sum: 0, count: 0 };
      if (cell.count === 0) sums.set(x[i], cell);
      cell.sum += y[i];
      cell.count++;
    }
  }
  const shared = [...sums]
    .filter(([, { count }]) => count >= MIN_SHARE * all.length)
    .sort(([a], [b]) => a - b);
  if (shared.length === 0 || shared.length < sums.size / 2) return undefined;
  return {
    x: Float64Array.from(shared, ([x]) => x),
    y: Float64Array.from(shared, ([, { sum, count }]) => sum / count),
  };
}
