// Sums are taken about the mean, on values scaled by a power of two. Scaling is exact and keeps
// fourth powers of 1e±200 in range; centring keeps the digits of Unix times.
import type { Stats } from '../profile/analysis.js';

export type Moments = Pick<
  Stats,
  'mean' | 'sd' | 'variance' | 'sum' | 'skewness' | 'kurtosis' | 'lag1'
>;

/** Summing in blocks keeps the rounding error of a long column near that of a short one. */
const BLOCK = 2048;

/** The power of two that brings values between `min` and `max` to about 1 at most. */
export function unitScale(min: number, max: number): number {
  const exponent = Math.ceil(Math.log2(Math.max(-min, max)));
  return 2 ** -Math.max(-1000, Math.min(1000, exponent));
}

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** Each addition's rounding error is recovered (Knuth's two-sum) and added at the end. */
function compensatedSum(values: Float64Array, scale: number): number {
  let sum = 0;
  let lost = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] * scale;
    const next = sum + value;
    const taken = next - sum;
    lost += sum - (next - taken) + (value - taken);
    sum = next;
  }
  return sum + lost;
}

/** Sums of the first four powers of the deviations, and of the products of neighbours. */
class PowerSums {
  first = 0;
  second = 0;
  third = 0;
  fourth = 0;
  lagged = 0;

  constructor(
    private readonly values: Float64Array,
    private readonly scale: number,
    private readonly centre: number,
  ) {
    for (let start = 0; start < values.length; start += BLOCK) {
      this.add(start, Math.min(values.length, start + BLOCK));
    }
  }

  private add(start: number, end: number): void {
    const { values, scale, centre } = this;
    let [first, second, third, fourth, lagged] = [0, 0, 0, 0, 0];
    let previous = start === 0 ? 0 : values[start - 1] * scale - centre;
    for (let i = start; i < end; i++) {
      const deviation = values[i] * scale - centre;
      const square = deviation * deviation;
      first += deviation;
      second += square;
      third += square * deviation;
      fourth += square * square;
      lagged += deviation * previous;
      previous = deviation;
    }
    this.first += first;
    this.second += second;
    this.third += third;
    this.fourth += fourth;
    this.lagged += lagged;
  }
}

/** The sample forms: n − 1, G1 and excess G2. `values` are in row order, with no gaps. */
export function momentsOf(values: Float64Array, min: number, max: number): Moments {
  const n = values.length;
  if (min === max) {
    const sd = n > 1 ? 0 : null;
    const sum = finiteOrNull(min * n);
    return { mean: min, sd, variance: sd, sum, skewness: null, kurtosis: null, lag1: null };
  }
  const scale = unitScale(min, max);
  const sum = compensatedSum(values, scale);
  const { first, second, third, fourth, lagged } = new PowerSums(values, scale, sum / n);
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
