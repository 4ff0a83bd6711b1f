// Values that stand against the wrong keys: as a set they are the usual ones, but not key by key.
import { median } from '../quantiles.js';
import type { Known } from './series-past.js';

/** Putting the values back in order must undo two thirds of their movement. */
const MIN_UNDONE_SHARE = 2 / 3;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const apart = (a: number[], b: number[]): number =>
  sum(a.map((value, at) => Math.abs(value - b[at])));
const sorted = (values: number[]): number[] => values.toSorted((a, b) => a - b);

/**
 * `disorder` is how much of the movement since the last delivery goes away if both are sorted, as a share of how far the
 * series lie apart: 0 if they keep their ranks, and above 1 if they are shuffled.
 */
export function disorderOf(known: Known[]): { disorder: number; isSameSet: boolean } {
  // Logarithmic above the median, so that two large series that change places do not outweigh all others.
  const scale = median(known.map(({ past }) => Math.abs(past.last)).filter(Boolean)) || 1;
  const now = known.map(({ mean }) => Math.asinh(mean / scale));
  const last = known.map(({ past }) => Math.asinh(past.last / scale));
  const centre = median(last);
  const spread = sum(last.map((value) => Math.abs(value - centre)));
  const moved = apart(now, last);
  const undone = moved - apart(sorted(now), sorted(last));
  return {
    disorder: spread > 0 ? Math.max(0, undone / spread) : 0,
    isSameSet: undone >= MIN_UNDONE_SHARE * moved,
  };
}
