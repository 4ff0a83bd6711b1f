// Where the lowest and the highest of some doubles lie.
import { RESULTS } from '../../src/core/kernels/contract';

/** Stores the indexes of the first lowest and the first highest value; -1 if all are NaN. */
export function findOutermost(values: usize, count: i32): void {
  let low = Infinity;
  let high = -Infinity;
  let lowest = -1;
  let highest = -1;
  for (let index = 0; index < count; index++) {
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
