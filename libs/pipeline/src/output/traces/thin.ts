// Reduces a series to what a chart can hold, without losing a spike.
import { FREE } from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import type { Points } from '../../core/profile/models.js';
import { firstAtLeast } from '../../stats/arrays/sorted.js';

/** The first index after `from` whose position is at least `edge`, or the length. */
function endOfBucket(x: Float64Array, from: number, edge: number, usualLength: number): number {
  // On a regular axis, the first guess or the next is right.
  for (let end = from + usualLength; end <= from + usualLength + 1; end++) {
    if (x[end - 1] < edge && x[end] >= edge) return end;
  }
  return from + 1 + firstAtLeast(x.subarray(from + 1), edge);
}

/** Adds the lowest and the highest value between two indexes, in their order. */
function addExtremes(
  x: Float64Array,
  y: Float64Array,
  from: number,
  to: number,
  into: Points,
): void {
  const kernels = loadKernels();
  kernels.put(y.subarray(from, to));
  kernels.call.findOutermost(FREE, to - from);
  const lowest = kernels.result(0);
  const highest = kernels.result(1);
  if (lowest < 0) return;
  const first = from + Math.min(lowest, highest);
  const last = from + Math.max(lowest, highest);
  into.x.push(x[first]);
  into.y.push(y[first]);
  if (last === first) return;
  into.x.push(x[last]);
  into.y.push(y[last]);
}

/**
 * All values if they are at most `maxPoints`; otherwise the lowest and the highest of each of equal
 * stretches of x. `x` ascends. Where `y` is NaN, there is no point.
 */
export function thin(x: Float64Array, y: Float64Array, maxPoints: number): Points {
  if (x.length <= maxPoints) {
    const isPresent = (_: number, i: number): boolean => y[i] === y[i];
    return { x: Array.from(x).filter(isPresent), y: Array.from(y).filter(isPresent) };
  }
  const points: Points = { x: [], y: [] };
  const buckets = Math.floor(maxPoints / 2);
  const width = x[x.length - 1] / buckets - x[0] / buckets;
  const usualLength = Math.max(1, Math.floor(x.length / buckets));
  for (let from = 0, to: number; from < x.length; from = to) {
    const bucket = Math.floor((x[from] - x[0]) / width);
    const isLast = !(bucket < buckets - 1);
    to = isLast ? x.length : endOfBucket(x, from, x[0] + (bucket + 1) * width, usualLength);
    addExtremes(x, y, from, to, points);
  }
  return points;
}
