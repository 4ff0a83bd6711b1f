// The sums for the moments of a column and for its trend line. Each kernel takes a block of values,
// times `scale`, and adds to the sums that the blocks before it left in RESULTS.
import { get, result, setResult } from './doubles';

/** The sum, and the rounding errors of its additions (Knuth's two-sum). NaN is passed over. */
export function addCompensated(values: usize, count: i32, scale: f64): void {
  let sum = result(0);
  let lost = result(1);
  for (let i = 0; i < count; i++) {
    const value = get(values, i) * scale;
    if (isNaN(value)) continue;
    const next = sum + value;
    const taken = next - sum;
    lost += sum - (next - taken) + (value - taken);
    sum = next;
  }
  setResult(0, sum);
  setResult(1, lost);
}

/** The first four powers of the deviations, the products of neighbours, and the last deviation. */
export function addPowers(values: usize, count: i32, scale: f64, centre: f64): void {
  let first = 0.0;
  let second = 0.0;
  let third = 0.0;
  let fourth = 0.0;
  let lagged = 0.0;
  let previous = result(5);
  for (let i = 0; i < count; i++) {
    const deviation = get(values, i) * scale - centre;
    if (isNaN(deviation)) continue;
    const square = deviation * deviation;
    first += deviation;
    second += square;
    third += square * deviation;
    fourth += square * square;
    lagged += deviation * previous;
    previous = deviation;
  }
  setResult(0, result(0) + first);
  setResult(1, result(1) + second);
  setResult(2, result(2) + third);
  setResult(3, result(3) + fourth);
  setResult(4, result(4) + lagged);
  setResult(5, previous);
}

/** The sums of x, y, x², xy and y², about the point (x0, y0). Only y is scaled. */
export function addLineSums(x: usize, y: usize, count: i32, x0: f64, y0: f64, scale: f64): void {
  let sx = result(0);
  let sy = result(1);
  let sxx = result(2);
  let sxy = result(3);
  let syy = result(4);
  for (let i = 0; i < count; i++) {
    const dx = get(x, i) - x0;
    const dy = get(y, i) * scale - y0;
    sx += dx;
    sy += dy;
    sxx += dx * dx;
    sxy += dx * dy;
    syy += dy * dy;
  }
  setResult(0, sx);
  setResult(1, sy);
  setResult(2, sxx);
  setResult(3, sxy);
  setResult(4, syy);
}
