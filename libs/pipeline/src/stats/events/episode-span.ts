// Where an episode begins and ends, around the place at which it is most extreme.
import { LEVEL_REACH } from '../baseline/level.js';
import type { Extreme } from './extremes.js';

/** An episode extends as far as its departure averages a third of the extreme, its visible foot. */
export const EDGE_SHARE = 1 / 3;

/** The index of the first item, and of the one after the last. */
export interface Span {
  start: number;
  end: number;
}

/** Within a span, the stretch whose gains have the largest sum (Kadane's algorithm). */
export function bestStretch({ start, end }: Span, gainAt: (index: number) => number): Span {
  const best = { start, end };
  for (let i = start, from = start, sum = 0, most = 0; i < end; i++) {
    sum += gainAt(i);
    if (sum > most) [most, best.start, best.end] = [sum, from, i + 1];
    if (sum <= 0) [sum, from] = [0, i + 1];
  }
  return best;
}

/** Widens an extreme to either side as far as that adds to its gains, then drops its weak edges. */
export function spanOf(departures: Float64Array, { start, end, departure }: Extreme): Span {
  const gainAt = (i: number): number => departures[i] / departure - EDGE_SHARE;
  const reach = Math.ceil(LEVEL_REACH * departures.length);
  const furthest = (from: number, way: number): number => {
    let best = from;
    for (let k = 1, sum = 0, most = 0; k <= reach; k++) {
      const i = from + way * k;
      if (i < 0 || i >= departures.length) break;
      // Capped, or a far larger episode nearby would be reached across the usual values between.
      sum += Math.min(1, gainAt(i));
      if (sum > most) [most, best] = [sum, i];
    }
    return best;
  };
  return bestStretch({ start: furthest(start, -1), end: furthest(end - 1, 1) + 1 }, gainAt);
}
