// A² = −Σ [(2i + 1) ln Φ(zᵢ) + (2n − 2i − 1) ln Φ(−zᵢ) + n] / n, over values in ascending order.
//
// The sum is taken stretch by stretch. A run of ties is evaluated once, and so are values that lie
// so close together that a cubic gives ln Φ to the last digit, as most do in a long column.
import { unitScale } from './moments.js';
import { LOG_ROOT_TWO_PI, logNormalCdf } from './normal-tail.js';
import { endOfStretch } from './sorted.js';

/** In standard deviations. */
const STRETCH = 0.001;

/** Taylor's first three terms of ln Φ about `z`, where it is `log`. */
function taylorTerms(z: number, log: number): [number, number, number] {
  const first = Math.exp(-0.5 * z * z - LOG_ROOT_TWO_PI - log);
  const second = -first * (z + first);
  return [first, second / 2, (-first - second * (z + 2 * first)) / 6];
}

class Terms {
  constructor(
    private readonly sorted: Float64Array,
    /** Values are scaled before they are subtracted, which could overflow. */
    private readonly scale: number,
    private readonly centre: number,
    private readonly spread: number,
  ) {}

  sumOf(start: number, end: number): number {
    const { sorted, scale } = this;
    const n = sorted.length;
    const middle = (sorted[start] * scale + sorted[end - 1] * scale) / 2;
    const z = (middle - this.centre) / this.spread;
    const below = logNormalCdf(z);
    const above = logNormalCdf(-z);
    const sum = (end - start) * ((start + end) * below + (2 * n - start - end) * above + n);
    if (sorted[start] === sorted[end - 1]) return sum;

    const [b1, b2, b3] = taylorTerms(z, below);
    const [a1, a2, a3] = taylorTerms(-z, above);
    const perUnit = 1 / this.spread;
    let rest = 0;
    for (let i = start; i < end; i++) {
      const d = (sorted[i] * scale - middle) * perUnit;
      const weight = 2 * i + 1;
      rest += d * (weight * (b1 + d * (b2 + d * b3)) - (2 * n - weight) * (a1 - d * (a2 - d * a3)));
    }
    return sum + rest;
  }
}

export function andersonDarling(sorted: Float64Array, mean: number, sd: number): number {
  const scale = unitScale(sorted[0], sorted[sorted.length - 1]);
  const terms = new Terms(sorted, scale, mean * scale, sd * scale);
  let sum = 0;
  for (let start = 0, end: number; start < sorted.length; start = end) {
    end = endOfStretch(sorted, start, sorted[start] + STRETCH * sd);
    sum += terms.sumOf(start, end);
  }
  return -sum / sorted.length;
}
