// Where the lowest and the highest of some doubles lie.
import { RESULTS } from '../../src/core/kernels/contract';

/** Whether none of eight values lies below `low` or above `high`. */
function areBetween(values: usize, low: f64, high: f64): bool {
  let outside = i64x2.splat(0);
  for (let at = values; at < values + 64; at += 16) {
    const pair = v128.load(at);
    const beyond = v128.or(f64x2.lt(pair, f64x2.splat(low)), f64x2.gt(pair, f64x2.splat(high)));
    outside = v128.or(outside, beyond);
  }
  return !v128.any_true(outside);
}

/** Stores the indexes of the first lowest and the first highest value; -1 if all are NaN. */
export function findOutermost(values: usize, count: i32): void {
  let low = Infinity;
  let high = -Infinity;
  let lowest = -1;
  let highest = -1;
  for (let index = 0; index < count; index++) {
    // Most values lie between those found so far, and are passed over eight at a time.
    while (index + 8 < count && areBetween(values + 8 * index, low, high)) index += 8;
    const value = load<f64>(values + 8 * index);
    if (value < low) {
      low = value;
      lowest = index;
    }
    if (value > high) {
      high = value;
      highest = index;
    }
  }
  store<i32>(RESULTS, lowest);
  store<i32>(RESULTS + 4, highest);
}
