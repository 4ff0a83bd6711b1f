// Tells a change from the way that a series moves anyway. The test of a cut takes the noise as AR(1)
// and each regime as a parabola at most, so slow swings and smooth bends can pass it.
import { scatterOf } from '../arrays/median.js';
import { dot } from '../arrays/reductions.js';
import type { Regime } from './segment.js';

/** Shifts are measured between windows of at most this share of the series, so that most hold no step. */
const MAX_WINDOW_SHARE = 0.1;
/** A step must be this many times the median shift, which for normal noise is 2.7 sd of a shift. */
const MIN_STEP_IN_SHIFTS = 4;
/** Two pieces must beat one smooth curve by this many variances: ln n, the price of their cut, is 5 to 7. */
const MIN_GAIN_OVER_CURVE = 6;
/** The terms that the curve gets for a level, a line and a parabola. A parabola may span a whole swing. */
const CURVE_TERMS = [1, 2, 4];

/** Whether the step between two regimes is far larger than the shifts elsewhere in the series. */
export function exceedsUsualShifts(
  y: Float64Array,
  old: Regime,
  next: Regime,
  step: number,
): boolean {
  const shorter = Math.min(old.end - old.start, next.end - next.start);
  const width = Math.min(shorter, Math.ceil(MAX_WINDOW_SHARE * y.length));
  const sums = new Float64Array(y.length + 1);
  for (let i = 0; i < y.length; i++) sums[i + 1] = sums[i] + y[i];
  const shifts = sums
    .subarray(2 * width)
    .map((sum, i) => (sum - 2 * sums[i + width] + sums[i]) / width);
  return Math.abs(step) >= MIN_STEP_IN_SHIFTS * scatterOf(shifts);
}

/** The residual sum of squares of the best polynomial, by Gram-Schmidt on the powers of x. */
function squaresAroundCurve(x: Float64Array, y: Float64Array, degree: number): number {
  const half = (x[x.length - 1] - x[0]) / 2 || 1;
  const remove = (from: Float64Array, unit: Float64Array): void => {
    const share = dot(from, unit);
    for (let i = 0; i < from.length; i++) from[i] -= share * unit[i];
  };
  const rest = y.slice();
  const basis: Float64Array[] = [];
  for (let power = 0; power <= degree; power++) {
    const term = x.map((position) => ((position - x[0]) / half - 1) ** power);
    for (const unit of basis) remove(term, unit);
    const norm = Math.sqrt(dot(term, term)) || 1;
    basis.push(term.map((value) => value / norm));
    remove(rest, basis[power]);
  }
  return dot(rest, rest);
}

/** Whether one polynomial fits both regimes about as well as they do. */
export function isSmoothBend(x: Float64Array, y: Float64Array, old: Regime, next: Regime): boolean {
  let squares = 0;
  for (const { start, end, at } of [old, next])
    for (let i = start; i < end; i++) squares += (y[i] - at(x[i])) ** 2;
  const [start, end] = [old.start, next.end];
  const degree = CURVE_TERMS[old.degree] + CURVE_TERMS[next.degree] - 1;
  const smooth = squaresAroundCurve(x.subarray(start, end), y.subarray(start, end), degree);
  return smooth - squares < (MIN_GAIN_OVER_CURVE * squares) / (end - start);
}
