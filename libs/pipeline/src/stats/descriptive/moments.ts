// Sums are taken about the mean, on values scaled by a power of two. Scaling is exact and keeps
// fourth powers of 1e±200 in range; centring keeps the digits of Unix times.
import type { Stats } from '../../core/profile/analysis.js';
import { kernelSums } from '../arrays/kernel-sums.js';

export type Moments = Pick<
  Stats,
  'mean' | 'sd' | 'variance' | 'sum' | 'skewness' | 'kurtosis' | 'lag1'
>;

/** The power of two that brings values between `min` and `max` to about 1 at most. */
export function unitScale(min: number, max: number): number {
  const exponent = Math.ceil(Math.log2(Math.max(-min, max)));
  return 2 ** -Math.max(-1000, Math.min(1000, exponent));
}

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function compensatedSum(values: Float64Array, scale: number): number {
  const [sum, lost] = kernelSums([values], [0, 0], (call, count, at) =>
    call.addCompensated(at, count, scale),
  );
  return sum + lost;
}

/** The sample forms: n − 1, G1 and excess G2. `values` are in row order, and `n` of them are not NaN. */
export function momentsOf(values: Float64Array, n: number, min: number, max: number): Moments {
  if (min === max) {
    const sd = n > 1 ? 0 : null;
    const sum = finiteOrNull(min * n);
    return { mean: min, sd, variance: sd, sum, skewness: null, kurtosis: null, lag1: null };
  }
  const scale = unitScale(min, max);
  const sum = compensatedSum(values, scale);
  // Summing in blocks also keeps the rounding error of a long column near that of a short one.
  const [first, second, third, fourth, lagged] = kernelSums(
    [values],
    [0, 0, 0, 0, 0, 0],
    (call, count, at) => call.addPowers(at, count, scale, sum / n),
  );
  // The mean is rounded to a double; this moves the moments to the exact one.
  const shift = first / n;
  const m2 = second / n - shift ** 2;
  const m3 = third / n - 3 * shift * m2 - shift ** 3;
  const m4 = fourth / n - 4 * shift * m3 - 6 * shift ** 2 * m2 - shift ** 4;
  const scaledVariance = (m2 * n) / (n - 1);
  return {
    mean: sum / n / scale,
    sd: finiteOrNull(Math.sqrt(scaledVariance) / scale),
    // A variance too small for a double is unknown, not 0.
    variance: finiteOrNull(scaledVariance / scale / scale) || null,
    sum: finiteOrNull(sum / scale),
    skewness: n < 3 ? null : ((m3 / m2 ** 1.5) * Math.sqrt(n * (n - 1))) / (n - 2),
    kurtosis: n < 4 ? null : (((n + 1) * (m4 / m2 ** 2 - 3) + 6) * (n - 1)) / ((n - 2) * (n - 3)),
    lag1: lagged / second,
  };
}
