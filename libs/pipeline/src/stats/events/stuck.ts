// A stuck sensor: one value repeated where the series otherwise moves.
import { medianOf } from '../arrays/median.js';
import { withoutRoutine } from './routine.js';
import { MIN_RUN, stepsAround, type Run } from './scan.js';

/** A value that is held this often is a set point or a resting state. */
const MIN_SET_POINT_RUNS = 3;
/** The chance that the repeats seen nearby add up to such a run anywhere in the series. */
const MAX_CHANCE = 1e-3;
const REACH = 40;
/** A rounded smooth curve enters and leaves its turning points in steps of a unit or two. */
const MIN_STEP_IN_UNITS = 2.5;
const EDGE_REACH = 5;
/** In a coarse series, a run must be this many times as long as the third longest. */
const MIN_LENGTH_RATIO = 5;
/** With fewer runs, the third longest says little about how long a run may be. */
const MIN_RUNS_TO_COMPARE = 20;

function interruptsMovement(y: Float64Array, run: Run, resolution: number): boolean {
  if (!(medianOf(stepsAround(y, run, EDGE_REACH)) >= MIN_STEP_IN_UNITS * resolution)) return false;
  const steps = stepsAround(y, run, REACH);
  // Laplace's rule of succession, since seeing no repeat does not make one impossible.
  const repeats = (steps.filter((step) => step === 0).length + 1) / (steps.length + 2);
  return y.length * repeats ** (run.length - 1) < MAX_CHANCE;
}

/** `runs` are all runs of equal values, and `floor` is the least value. */
export function stuckAmong(y: Float64Array, runs: Run[], resolution: number, floor: number): Run[] {
  const held = new Map<number, number>();
  for (const { start } of runs) held.set(y[start], (held.get(y[start]) ?? 0) + 1);
  const lengths = Uint32Array.from(runs, ({ length }) => length).sort();
  const usual = lengths.at(-3) ?? MIN_RUN;
  const stuck = runs.filter((run) => {
    const value = y[run.start];
    if (value === 0 && floor === 0) return false;
    if (
      runs.length >= MIN_RUNS_TO_COMPARE &&
      value !== floor &&
      run.length >= MIN_LENGTH_RATIO * usual
    )
      return true;
    return (held.get(value) ?? 0) < MIN_SET_POINT_RUNS && interruptsMovement(y, run, resolution);
  });
  return withoutRoutine(stuck, stuck, ({ length }) => length, y.length);
}
