// A² = −Σ [(2i + 1) ln Φ(zᵢ) + (2n − 2i − 1) ln Φ(−zᵢ) + n] / n, over values in ascending order.
//
// The sum is taken stretch by stretch. A run of ties is evaluated once, and so are values that lie
// so close together that a cubic gives ln Φ to the last digit, as most do in a long column.
import { stretchSums } from '../arrays/stretch-sums.js';
import { unitScale } from './moments.js';

/** In standard deviations. The cubic's error, about the fourth power of this, is rounding. */
const STRETCH = 0.001;

export function andersonDarling(sorted: Float64Array, mean: number, sd: number): number {
  const n = sorted.length;
  const scale = unitScale(sorted[0], sorted[n - 1]);
  const width = STRETCH * sd;
  const [sum] = stretchSums(
    sorted,
    (first) => first + width,
    [0],
    (call, { address, count, begun, rank }) =>
      call.addAndersonDarling(
        address,
        count,
        begun,
        rank,
        n,
        width,
        scale,
        mean * scale,
        sd * scale,
      ),
  );
  return -sum / n;
}
