// Searches, quantiles and ties of values in ascending order.
import { kernelSums } from './kernel-sums.js';

/** The first index whose value is at least `limit`, or the length if there is none. */
export function firstAtLeast(sorted: Float64Array, limit: number): number {
  let low = 0;
  // A branch here would be mispredicted half of the time, which triples the cost.
  for (let count = sorted.length; count > 0; count >>>= 1)
    low += ((count + 1) >>> 1) * Number(sorted[low + ((count - 1) >>> 1)] < limit);
  return low;
}

/** The first index whose value exceeds `limit`, or the length if there is none. */
export function firstAbove(sorted: Float64Array, limit: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `firstAbove` by galloping search from `start`, for a limit of at least `sorted[start]`. */
export function endOfStretch(sorted: Float64Array, start: number, limit: number): number {
  let end = start + 1;
  // The stride doubles until it first overshoots, and from then on halves.
  for (let stride = 1, growing = true; stride > 0; stride = growing ? stride << 1 : stride >> 1) {
    if (end + stride <= sorted.length && sorted[end + stride - 1] <= limit) end += stride;
    else growing = false;
  }
  return end;
}

/** `firstAbove` by galloping search back from `end`, which the answer must not exceed. */
export function startOfStretch(sorted: Float64Array, end: number, limit: number): number {
  let start = end;
  for (let stride = 1, growing = true; stride > 0; stride = growing ? stride << 1 : stride >> 1) {
    if (start >= stride && sorted[start - stride] > limit) start -= stride;
    else growing = false;
  }
  return start;
}

/** R's type 7, rounded as NumPy rounds it, since a bin count can depend on the last bit. */
export function quantile(sorted: Float64Array, probability: number): number {
  const position = (sorted.length - 1) * probability;
  const share = position % 1;
  const low = sorted[Math.floor(position)];
  const high = sorted[Math.ceil(position)];
  const gap = high - low;
  if (gap === Infinity) return low * (1 - share) + high * share;
  return share < 0.5 ? low + gap * share : high - gap * (1 - share);
}

/** The `rank`th least distance from `centre`, counting from 0. The nearest values are adjacent. */
function distanceOfRank(sorted: Float64Array, centre: number, rank: number): number {
  let low = 0;
  for (let high = sorted.length - rank - 1; low < high;) {
    const middle = (low + high) >>> 1;
    if (centre - sorted[middle] > sorted[middle + rank + 1] - centre) low = middle + 1;
    else high = middle;
  }
  return Math.max(centre - sorted[low], sorted[low + rank] - centre);
}

export function medianAbsoluteDeviation(sorted: Float64Array, median: number): number {
  const middle = (sorted.length - 1) / 2;
  const low = distanceOfRank(sorted, median, Math.floor(middle));
  return low / 2 + distanceOfRank(sorted, median, Math.ceil(middle)) / 2;
}

export interface Ties {
  distinct: number;
  /** How often the commonest value occurs. */
  longestRun: number;
  /** The least distance between two different values; infinite if there are none. */
  leastGap: number;
}

export function tiesOf(sorted: Float64Array): Ties {
  const [distinct, longestRun, leastGap] = kernelSums(
    [sorted],
    [0, 0, Infinity, NaN, 0],
    (call, count, at) => call.countRuns(at, count),
  );
  return { distinct, longestRun, leastGap };
}
