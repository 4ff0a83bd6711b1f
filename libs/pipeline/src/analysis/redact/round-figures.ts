// Coarsens statistics that would reveal a cell's value: few digits, and bins with round edges.
import type { CloseUp, Histogram } from '../../core/profile/analysis.js';
import { firstAbove } from '../../stats/arrays/sorted.js';

/** About as many bars as a panel shows well. */
const MAX_BINS = 30;
/** Edges have no more digits than this, or narrow bins would spell out a common value. */
const MAX_EDGE_DIGITS = 3;

/** Rounds to significant digits; `direction` is `Math.floor` or `Math.ceil` for a bound. */
export function roundToDigits(value: number, digits: number, direction = Math.round): number {
  const [mantissa, exponent] = value.toExponential().split('e');
  const whole = direction(Number(`${mantissa}e${digits - 1}`));
  const rounded = Number(`${whole}e${Number(exponent) - digits + 1}`);
  return Number.isFinite(rounded) ? rounded : Math.sign(value) * Number.MAX_VALUE;
}

/** Multiples of 1, 2 or 5 times a power of ten, from at or below `low` to above `high`. */
function roundEdges(low: number, high: number, bins: number, minWidth: number): number[] {
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  const finest = 10 ** (magnitude + 1 - MAX_EDGE_DIGITS);
  const rough = Math.max(high / bins - low / bins, finest, minWidth);
  const power = 10 ** Math.floor(Math.log10(rough));
  const width = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const [first, last] = [Math.floor(low / width), Math.floor(high / width) + 1];
  if (!Number.isFinite(first * width) || !Number.isFinite(last * width)) return [];
  return Array.from({ length: last - first + 1 }, (_, i) => +((first + i) * width).toPrecision(12));
}

/** Counts the values anew, over the range of a histogram whose own edges give values away. */
export function recount(
  values: Float64Array,
  { edges: exact, counts: given, scale = 'linear' }: Histogram & Partial<CloseUp>,
  isWhole: boolean,
): CloseUp | null {
  const [low, high] = [exact[0], exact[exact.length - 1]];
  // A width is rounded up, by as much as a factor of 2.5.
  const bins = Math.min(MAX_BINS, 2 * given.length);
  const edges =
    scale === 'log'
      ? roundEdges(Math.log10(low), Math.log10(high), bins, 0.1).map(
          (power) => +(10 ** power).toPrecision(12),
        )
      : roundEdges(low, high, bins, isWhole ? 1 : 0);
  if (edges.length < 2 || !edges.every(Number.isFinite)) return null;
  // One place for each bin, and one at each end for the values outside.
  const tallies = new Array<number>(edges.length + 1).fill(0);
  const limits = Float64Array.from(edges);
  for (const value of values) if (!Number.isNaN(value)) tallies[firstAbove(limits, value)]++;
  return {
    edges,
    counts: tallies.slice(1, -1),
    scale,
    below: tallies[0],
    above: tallies[edges.length],
  };
}
