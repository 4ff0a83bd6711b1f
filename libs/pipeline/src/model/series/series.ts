// A column as a series: its values in order of time, or of rows where the table has no dates.
import { radixSort } from '../../analyze/radix-sort.js';
import { firstAtLeast } from '../../analyze/sorted.js';

export interface Series {
  /** The datetime column, or null for row order. */
  against: string | null;
  /** Ascending, with ties in row order. Neither array holds NaN. */
  x: Float64Array;
  y: Float64Array;
}

/** Whether the times never fall, or always do; gaps aside. */
export function directionOf(times: Float64Array): 'rising' | 'falling' | 'mixed' {
  let rises = true;
  let falls = true;
  let previous = NaN;
  for (let row = 0; row < times.length && (rises || falls); row++) {
    const time = times[row];
    if (time !== time) continue;
    if (time < previous) rises = false;
    if (time > previous) falls = false;
    previous = time;
  }
  return rises ? 'rising' : falls ? 'falling' : 'mixed';
}

export function presentValues(values: Float64Array, into: Float64Array): Float64Array {
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    if (values[row] === values[row]) into[count++] = values[row];
  }
  return into.subarray(0, count);
}

/** The rows that have a time, earliest first. `spare` is as long as `times`, and overwritten. */
export function timeOrderOf(times: Float64Array, spare: Float64Array): Uint32Array {
  const sorted = radixSort(presentValues(times, spare));
  const order = new Uint32Array(sorted.length);
  const taken = new Uint32Array(sorted.length);
  for (let row = 0; row < times.length; row++) {
    if (times[row] !== times[row]) continue;
    const first = firstAtLeast(sorted, times[row]);
    order[first + taken[first]++] = row;
  }
  return order;
}

export function reordered(
  values: Float64Array,
  order: Uint32Array,
  into: Float64Array,
): Float64Array {
  for (let i = 0; i < order.length; i++) into[i] = values[order[i]];
  return into.subarray(0, order.length);
}

/** Drops, in place, the positions at which either array has NaN. */
export function completePairs(x: Float64Array, y: Float64Array): Pick<Series, 'x' | 'y'> {
  let count = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] !== x[i] || y[i] !== y[i]) continue;
    x[count] = x[i];
    y[count++] = y[i];
  }
  return { x: x.subarray(0, count), y: y.subarray(0, count) };
}
