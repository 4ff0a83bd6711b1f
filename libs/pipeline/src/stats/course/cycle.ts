// A cycle that follows no calendar, such as a tide or the sunspots. Its length need not be a whole number
// of steps and may vary, so it is known by the share of the variance in a narrow band of frequencies.
import type { Cycle } from '../../core/profile/course.js';
import { lessMean } from '../arrays/mapped.js';
import { medianStepOf } from '../arrays/median.js';
import { dot, meanOf } from '../arrays/reductions.js';
import { periodogramOf } from '../numeric/periodogram.js';
import type { Series } from '../series/series.js';

/** In fewer values, noise often has half of its variance in one band. */
const MIN_VALUES = 60;
/** Of a longer series, the last so many steps are examined, which bounds the work. */
const MAX_STEPS = 4096;
/** A wandering series swings a few times by chance. */
const MIN_CYCLES = 7;
/** A shorter cycle cannot be told from values that alternate. */
const MIN_STEPS_PER_CYCLE = 4;
/** The lengths of natural cycles vary by about this share. */
const BAND = 0.2;
/** Slow noise of this length has that share in one band less than once in a hundred. */
const MIN_STRENGTH = 0.55;
/** With twice as many cycles, the band holds twice as many frequencies, and less is as rare. */
const MIN_STRENGTH_OF_MANY = 0.42;
/** With more holes, the grid holds more of their pattern than of the values. */
const MIN_FILLED_SHARE = 0.8;

/** The values less their straight line, at even steps, and 0 where there is none. */
function onGrid(x: Float64Array, y: Float64Array, step: number): Float64Array | undefined {
  const length = Math.round((x[x.length - 1] - x[0]) / step) + 1;
  if (!(x.length >= MIN_FILLED_SHARE * length)) return undefined;
  const [dx, dy] = [lessMean(x), lessMean(y)];
  const slope = dot(dx, dy) / dot(dx, dx);
  const grid = new Float64Array(length);
  for (let i = 0; i < x.length; i++) grid[Math.round((x[i] - x[0]) / step)] = dy[i] - slope * dx[i];
  return grid;
}

export function cycleOf(series: Series, variance: number): Cycle | undefined {
  const [x, y] = [series.x.subarray(-MAX_STEPS), series.y.subarray(-MAX_STEPS)];
  if (y.length < MIN_VALUES) return undefined;
  const step = medianStepOf(x.subarray(0, MIN_VALUES));
  const grid = step > 0 ? onGrid(x, y, step) : undefined;
  if (!grid) return undefined;
  const power = periodogramOf(grid);
  const size = 2 * (power.length - 1);
  let peak = Math.ceil((MIN_CYCLES * size) / grid.length);
  for (let i = peak; i <= size / MIN_STEPS_PER_CYCLE; i++) if (power[i] > power[peak]) peak = i;
  const band = power.subarray(Math.ceil((1 - BAND) * peak), Math.floor((1 + BAND) * peak) + 1);
  const share = (meanOf(band) * band.length) / (meanOf(power) * power.length);
  const own = (share * dot(grid, grid)) / y.length;
  const least = (peak * grid.length) / size >= 2 * MIN_CYCLES ? MIN_STRENGTH_OF_MANY : MIN_STRENGTH;
  // Beside a steep line, a small ripple is not what the series is about.
  if (!(share >= least && own >= (least / 2) * variance)) return undefined;
  const meanStep = (x[x.length - 1] - x[0]) / (grid.length - 1);
  return { length: (meanStep * size) / peak, strength: share, peakToTrough: Math.sqrt(8 * own) };
}
