// A column as a series: its values in order of the table's axis.

export interface Series {
  /** The first column of the axis, or null for row order. */
  against: string | null;
  /** Ascending, with ties in row order. Neither array holds NaN. */
  x: Float64Array;
  y: Float64Array;
}

/** The rows of a table in order of its axis, series by series. */
export interface RowOrder {
  /** The rows that have a position. Null if the table is one series that is in order already. */
  rows: Uint32Array | null;
  /** In order of first appearance, each with its stretch of `rows`. A single series has the key []. */
  series: { key: string[]; start: number; end: number }[];
}

export type Points = Pick<Series, 'x' | 'y'>;

export type Direction = 'rising' | 'falling' | 'mixed';

/** Whether `sign` times the times never falls, gaps aside. */
function isMonotonic(times: Float64Array, sign: number): boolean {
  for (let row = 0, reached = -Infinity; row < times.length; row++) {
    const time = sign * times[row];
    if (time < reached) return false;
    if (time === time) reached = time;
  }
  return true;
}

/** Whether the times never fall, or never rise. */
export function directionOf(times: Float64Array): Direction {
  return isMonotonic(times, 1) ? 'rising' : isMonotonic(times, -1) ? 'falling' : 'mixed';
}

function gather(values: Float64Array, order: Uint32Array, into: Float64Array): void {
  for (let i = 0; i < order.length; i++) into[i] = values[order[i]];
}

export function reordered(
  values: Float64Array,
  order: Uint32Array,
  into: Float64Array,
): Float64Array {
  gather(values, order, into);
  return into.subarray(0, order.length);
}

function copyComplete(x: Float64Array, y: Float64Array, intoX: Float64Array): number {
  let count = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] !== x[i] || y[i] !== y[i]) continue;
    intoX[count] = x[i];
    y[count++] = y[i];
  }
  return count;
}

/** Drops the positions at which either array has NaN: in `y` itself, and from `x` into `intoX`. */
export function completePairs(x: Float64Array, y: Float64Array, intoX = x): Points {
  const count = copyComplete(x, y, intoX);
  return { x: intoX.subarray(0, count), y: y.subarray(0, count) };
}

/** How often a value is above and below the one before it, gaps aside. */
export function risesAndFalls(values: Float64Array): { rises: number; falls: number } {
  let [rises, falls, before] = [0, 0, NaN];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value !== value) continue;
    rises += Number(value > before);
    falls += Number(value < before);
    before = value;
  }
  return { rises, falls };
}
