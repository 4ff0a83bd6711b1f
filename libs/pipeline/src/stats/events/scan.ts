// The one pass over a series that notes where an event may be.
import type { SensorEvent } from '../../core/profile/changes.js';

/** A few equal values in a row are common in any rounded series. */
export const MIN_RUN = 6;
/** Bounds memory and time. A series with more jumps or runs than this has them by nature. */
const MAX_PLACES = 20_000;

export interface Run {
  start: number;
  length: number;
}

export interface SeriesEvent extends Omit<SensorEvent, 'row' | 'x' | 'endX'> {
  /** The indexes of the first and the last value concerned. */
  first: number;
  last: number;
}

export interface Scan {
  /** The indexes of values that are further than the limit from the one before. */
  jumps: number[];
  runs: Run[];
}

/** From `from` on, the first index of a jump or of the value that completes a run; else the length. */
function nextPlace(y: Float64Array, from: number, limit: number): number {
  let i = from;
  for (let before = y[from - 1], repeats = 0; i < y.length; i++) {
    const value = y[i];
    const step = Math.abs(value - before);
    // No branch, as the processor could not predict one in coarsely rounded values.
    repeats = (repeats + 1) & (0 - Number(step === 0));
    if (step > limit || repeats === MIN_RUN - 1) break;
    before = value;
  }
  return i;
}

export function scan(y: Float64Array, jumpLimit: number): Scan {
  const { jumps, runs }: Scan = { jumps: [], runs: [] };
  for (let i = nextPlace(y, 1, jumpLimit); i < y.length; i = nextPlace(y, i + 1, jumpLimit)) {
    if (y[i] !== y[i - 1]) {
      if (jumps.length < MAX_PLACES) jumps.push(i);
      continue;
    }
    const start = i + 1 - MIN_RUN;
    while (i + 1 < y.length && y[i + 1] === y[i]) i++;
    if (runs.length < MAX_PLACES) runs.push({ start, length: i + 1 - start });
  }
  return { jumps, runs };
}

/** The smallest step between neighbours at these indexes: what the values are rounded to. */
export function resolutionOf(y: Float64Array, indexes: Uint32Array): number {
  let least = Infinity;
  for (const i of indexes) {
    const step = Math.abs(y[i] - y[i + 1]);
    if (step > 0 && step < least) least = step;
  }
  return least;
}

/** The distances between neighbours within `reach` on either side of a run, without its own ends. */
export function stepsAround(y: Float64Array, { start, length }: Run, reach: number): Float64Array {
  const steps = [];
  for (let i = Math.max(1, start - reach); i < start; i++) steps.push(Math.abs(y[i] - y[i - 1]));
  const end = start + length;
  for (let i = end + 1; i <= end + reach && i < y.length; i++)
    steps.push(Math.abs(y[i] - y[i - 1]));
  return Float64Array.from(steps);
}
