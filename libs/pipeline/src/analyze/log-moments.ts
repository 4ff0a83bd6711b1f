import type { LogMoments } from '../profile/analysis.js';

/** Of positive values in ascending order. A run of ties takes one logarithm. */
export function logMomentsOf(sorted: Float64Array): LogMoments {
  const n = sorted.length;
  // The median lies within one sd of the mean, so sums about it do not cancel.
  const centre = Math.log(sorted[n >> 1]);
  let sum = 0;
  let squares = 0;
  for (let first = 0, next = 1; first < n; first = next++) {
    while (next < n && sorted[next] === sorted[first]) next++;
    const deviation = Math.log(sorted[first]) - centre;
    sum += (next - first) * deviation;
    squares += (next - first) * deviation * deviation;
  }
  return { mean: centre + sum / n, sd: Math.sqrt(Math.max(0, squares / n - (sum / n) ** 2)) };
}
