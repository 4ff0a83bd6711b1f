// The sums for Pearson's r.
import { RESULTS } from '../../src/core/kernels/contract';
import { get, result, set, setResult } from './doubles';

/**
 * Turns each value into value × scale − centre, or 0 where it is NaN. Lists the indexes of those
 * gaps as 32-bit integers, and returns their number. RESULTS gets the sum and the squares.
 */
export function centreValues(values: usize, count: i32, scale: f64, centre: f64, gaps: usize): i32 {
  let sum = 0.0;
  let squares = 0.0;
  let gapCount = 0;
  for (let i = 0; i < count; i++) {
    let value = get(values, i) * scale - centre;
    if (isNaN(value)) {
      value = 0;
      store<i32>(gaps + 4 * gapCount++, i);
    }
    set(values, i, value);
    sum += value;
    squares += value * value;
  }
  setResult(0, sum);
  setResult(1, squares);
  return gapCount;
}

/** Adds to four sums in RESULTS, as each addition to a single one would wait for the one before. */
export function addProducts(a: usize, b: usize, count: i32): void {
  let front = v128.load(RESULTS);
  let back = v128.load(RESULTS, 16);
  let i = 0;
  for (; i + 3 < count; i += 4) {
    front = f64x2.add(front, f64x2.mul(v128.load(a + 8 * i), v128.load(b + 8 * i)));
    back = f64x2.add(back, f64x2.mul(v128.load(a + 8 * i, 16), v128.load(b + 8 * i, 16)));
  }
  v128.store(RESULTS, front);
  v128.store(RESULTS, back, 16);
  for (; i < count; i++) setResult(0, result(0) + get(a, i) * get(b, i));
}
