// The mean of many series at each position that most of them share.
import { sumOf } from '../arrays/reductions.js';
import type { Points } from '../series/series.js';

/** A mean of fewer series would move when series join or leave. */
const MIN_SHARE = 0.8;
/** Bounds the work. Series that share no positions reach it soon. */
const MAX_POSITIONS = 5000;

/** Subjects that were sampled by one plan, each a little off its times: every value is nearest to its own turn. */
function meanByTurn(all: Points[]): Points | undefined {
  const { length } = all[0].x;
  if (length > MAX_POSITIONS || all.some(({ x }) => x.length !== length)) return undefined;
  const [x, y] = (['x', 'y'] as const).map((side) =>
    all[0].x.map((_, i) => sumOf(all.map((one) => one[side][i])) / all.length),
  );
  const keepsTurns = (one: Points): boolean =>
    one.x.every((at, i) => !(at <= x[i - 1] || at >= x[i + 1]));
  return all.every(keepsTurns) ? { x, y } : undefined;
}

function meanByPosition(all: Points[]): Points | undefined {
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

/** Undefined if the series share too few positions, or have too many. */
export function meanSeriesOf(all: Points[]): Points | undefined {
  return meanByPosition(all) ?? meanByTurn(all);
}
