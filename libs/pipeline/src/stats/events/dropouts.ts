// Dropouts: a sensor that writes 0 now and then, where it has no reading.
import { medianOf } from '../arrays/median.js';
import { withoutScheduled } from './routine.js';
import type { Run, SeriesEvent } from './scan.js';

/** One or two are reported as spikes or unusual stretches. */
const MIN_DROPOUTS = 3;
/** A series that is zero more often than this has a resting state, such as a machine that is off. */
const MAX_ZERO_SHARE = 0.2;
/** The values on both sides lie this many usual steps from zero. Rain and counts come nearer. */
const MIN_DISTANCE_IN_STEPS = 5;
/** If more than a fifth of the zeros are reached in small steps, zero is a value like any other. */
const MIN_ABRUPT_SHARE = 0.8;
/** The runs are judged by the first so many, which bounds memory. */
const MAX_RUNS = 2000;

function firstZeroRuns(y: Float64Array): Run[] {
  const runs = [];
  for (let start = y.indexOf(0), end; start >= 0 && runs.length < MAX_RUNS;) {
    for (end = start + 1; end < y.length && y[end] === 0;) end++;
    runs.push({ start, length: end - start });
    start = y.indexOf(0, end);
  }
  return runs;
}

/** `zeros` is how many values are 0, and `sample` holds the indexes at which steps are measured. */
export function dropoutsOf(y: Float64Array, sample: Uint32Array, zeros: number): SeriesEvent[] {
  if (zeros < MIN_DROPOUTS || zeros > MAX_ZERO_SHARE * y.length) return [];
  const runs = firstZeroRuns(y);
  if (runs.length < MIN_DROPOUTS) return [];
  const steps = Float64Array.from(sample, (i) =>
    y[i] && y[i + 1] ? Math.abs(y[i + 1] - y[i]) : 0,
  );
  // NaN for a switch, whose other values never move.
  const least = MIN_DISTANCE_IN_STEPS * medianOf(steps.filter((step) => step > 0));
  const abrupt = runs.filter(({ start, length }) => {
    const [before, after] = [y[start - 1], y[start + length]];
    return Math.min(before, after) >= least || Math.max(before, after) <= -least;
  });
  if (abrupt.length < Math.max(MIN_DROPOUTS, MIN_ABRUPT_SHARE * runs.length)) return [];
  // A shop that closes on Sundays has no fault.
  if (withoutScheduled(abrupt).length < abrupt.length / 2) return [];
  const usual = medianOf(abrupt.map(({ start }) => y[start - 1]));
  const [first, last] = [runs[0].start, y.lastIndexOf(0)];
  return [{ kind: 'dropout', first, last, rows: zeros, value: 0, usual }];
}
