import type { LogMoments } from '../../core/profile/analysis.js';
import { stretchSums } from '../arrays/stretch-sums.js';

/** Within this ratio of a value, four terms of the series give a logarithm in full. */
const NEAR = 1.001;

/** Of positive values in ascending order. A stretch of close values takes one `Math.log`. */
export function logMomentsOf(sorted: Float64Array): LogMoments {
  const n = sorted.length;
  // The median lies within one sd of the mean, so sums about it do not cancel.
  const centre = Math.log(sorted[n >> 1]);
  const [sum, squares] = stretchSums(
    sorted,
    (first) => first * NEAR,
    [0, 0],
    (call, { address, count, begun }) => call.addLogs(address, count, begun, NEAR, centre),
  );
  return { mean: centre + sum / n, sd: Math.sqrt(Math.max(0, squares / n - (sum / n) ** 2)) };
}
