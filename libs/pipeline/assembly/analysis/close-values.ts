// Sums over ascending values of functions that are costly to evaluate. A run of ties is evaluated
// once, and so is a stretch of values that lie so close that a short series gives the last digit.
// Each kernel takes the stretches that begin among the first `begun` of `count` values, adds to the
// sums in RESULTS, and returns where the last of them ends.
import { get, result, setResult } from './doubles';
import { log } from './math';
import { logCdfSlope, logNormalCdf } from './normal-tail';

/** The first index after `start` whose value exceeds `limit`, by galloping search. */
function endOfStretch(sorted: usize, count: i32, start: i32, limit: f64): i32 {
  let end = start + 1;
  for (let stride = 1, growing = true; stride > 0; stride = growing ? stride << 1 : stride >> 1) {
    if (end + stride <= count && get(sorted, end + stride - 1) <= limit) end += stride;
    else growing = false;
  }
  return end;
}

/** The sum and the squares of the logarithms' distances from `centre`. A stretch spans the ratio `near`. */
export function addLogs(sorted: usize, count: i32, begun: i32, near: f64, centre: f64): i32 {
  let start = 0;
  while (start < begun) {
    const first = get(sorted, start);
    const end = endOfStretch(sorted, count, start, first * near);
    const base = log(first) - centre;
    let sum = result(0) + (end - start) * base;
    let squares = result(1) + (end - start) * base * base;
    for (let i = endOfStretch(sorted, count, start, first); i < end; i++) {
      const u = (get(sorted, i) - first) / first;
      const more = u * (1 - u * (1.0 / 2 - u * (1.0 / 3 - u * (1.0 / 4))));
      sum += more;
      squares += more * (2 * base + more);
    }
    setResult(0, sum);
    setResult(1, squares);
    start = end;
  }
  return start;
}

/**
 * The sum of the Anderson–Darling statistic. The values have the ranks from `rank` on among `n`, and
 * a stretch spans `width`. They are scaled before they are subtracted, which could overflow.
 */
export function addAndersonDarling(
  sorted: usize,
  count: i32,
  begun: i32,
  rank: f64,
  n: f64,
  width: f64,
  scale: f64,
  centre: f64,
  spread: f64,
): i32 {
  const perUnit = 1 / spread;
  let start = 0;
  while (start < begun) {
    const end = endOfStretch(sorted, count, start, get(sorted, start) + width);
    const middle = (get(sorted, start) * scale + get(sorted, end - 1) * scale) / 2;
    const z = (middle - centre) / spread;
    const below = logNormalCdf(z);
    const above = logNormalCdf(-z);
    const ranks = 2 * rank + start + end;
    let sum = (end - start) * (ranks * below + (2 * n - ranks) * above + n);
    if (get(sorted, start) !== get(sorted, end - 1)) {
      // The first three derivatives of ln Φ at z and at −z, for Taylor's series about the middle.
      const below1 = logCdfSlope(z, below);
      const above1 = logCdfSlope(-z, above);
      const below2 = -below1 * (z + below1);
      const above2 = -above1 * (-z + above1);
      const below3 = (-below1 - below2 * (z + 2 * below1)) / 6;
      const above3 = (-above1 - above2 * (-z + 2 * above1)) / 6;
      let offMiddle = 0.0;
      for (let i = start; i < end; i++) {
        const d = (get(sorted, i) * scale - middle) * perUnit;
        const weight = 2 * (rank + i) + 1;
        const lower = below1 + d * (below2 / 2 + d * below3);
        const upper = above1 - d * (above2 / 2 - d * above3);
        offMiddle += d * (weight * lower - (2 * n - weight) * upper);
      }
      sum += offMiddle;
    }
    setResult(0, result(0) + sum);
    start = end;
  }
  return start;
}
