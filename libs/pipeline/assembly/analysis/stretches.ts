// Least-squares polynomials for any stretch of a series, each in constant time from running sums.
// `setSeries` comes first.
import {
  FIT_BEND,
  FIT_CENTRE,
  FIT_DEGREE,
  FIT_MEAN,
  FIT_SKEW,
  FIT_SLOPE,
  FIT_SQUARES,
  FIT_VARIANCE,
  STRETCH_SUMS,
} from '../../src/core/kernels/contract';
import { get, result, set, setResult } from './doubles';

/** A slope or a bend needs this many values, or it would only follow the noise. */
const MIN_LINE_LENGTH = 4;
const MIN_PARABOLA_LENGTH = 20;
/** Below this, a sum of squares of t is rounding error. */
const MIN_SQUARES = 1e-11;

let x: usize = 0;
let y: usize = 0;
/** For each value and the end, the sums before it of t, t², t³, t⁴, v, tv, t²v and v². */
let sums: usize = 0;
let middle = 0.0;
let halfSpan = 0.0;
let offset = 0.0;

function addTerm(row: usize, index: i32, term: f64): void {
  set(row, STRETCH_SUMS + index, get(row, index) + term);
}

/** Positions count as t = (x − middle) / halfSpan, and values as v = y − offset. */
export function setSeries(
  xAt: usize,
  yAt: usize,
  sumsAt: usize,
  count: i32,
  middleOfX: f64,
  halfSpanOfX: f64,
  meanOfY: f64,
): void {
  x = xAt;
  y = yAt;
  sums = sumsAt;
  middle = middleOfX;
  halfSpan = halfSpanOfX;
  offset = meanOfY;
  memory.fill(sums, 0, 8 * STRETCH_SUMS);
  for (let i = 0, row = sums; i < count; i++, row += 8 * STRETCH_SUMS) {
    const t = (get(x, i) - middle) / halfSpan;
    const v = get(y, i) - offset;
    addTerm(row, 0, t);
    addTerm(row, 1, t * t);
    addTerm(row, 2, t * t * t);
    addTerm(row, 3, t * t * t * t);
    addTerm(row, 4, v);
    addTerm(row, 5, t * v);
    addTerm(row, 6, t * t * v);
    addTerm(row, 7, v * v);
  }
}

function sumOf(index: i32, start: i32, end: i32): f64 {
  return get(sums, STRETCH_SUMS * end + index) - get(sums, STRETCH_SUMS * start + index);
}

function choose(degree: f64, squares: f64, slope: f64, bend: f64): f64 {
  setResult(FIT_DEGREE, degree);
  setResult(FIT_SQUARES, squares);
  setResult(FIT_SLOPE, slope);
  setResult(FIT_BEND, bend);
  return squares;
}

/**
 * The least of the residual squares plus `price` per degree, among level, line and parabola. The
 * one chosen is left in RESULTS.
 */
export function fitStretch(start: i32, end: i32, price: f64): f64 {
  const n = f64(end - start);
  const c = sumOf(0, start, end) / n;
  const t2 = sumOf(1, start, end);
  const t3 = sumOf(2, start, end);
  const v = sumOf(4, start, end);
  const tv = sumOf(5, start, end);
  const m2 = t2 - n * c * c;
  const mean = v / n;
  const squares = max(0, sumOf(7, start, end) - v * mean);
  setResult(FIT_CENTRE, c);
  setResult(FIT_MEAN, mean);
  if (n < MIN_LINE_LENGTH || m2 < MIN_SQUARES) return choose(0, squares, 0, 0);

  const alongLine = tv - c * v;
  const lineGain = (alongLine * alongLine) / m2;
  const m3 = t3 - 3 * c * t2 + 2 * n * c * c * c;
  const m4 = sumOf(3, start, end) - c * (4 * t3 - c * (6 * t2 - 3 * n * c * c));
  const skew = m3 / m2;
  const variance = m2 / n;
  setResult(FIT_SKEW, skew);
  setResult(FIT_VARIANCE, variance);
  // The square of t, made orthogonal to the level and the line.
  const norm = m4 - m2 * variance - m3 * skew;
  const centred = sumOf(6, start, end) - 2 * c * tv + c * c * v;
  const alongBend = centred - variance * v - skew * alongLine;
  const canBend = n >= MIN_PARABOLA_LENGTH && norm > MIN_SQUARES;
  const bendGain = canBend ? (alongBend * alongBend) / norm : 0;
  const slope = alongLine / m2;
  if (bendGain > price && lineGain + bendGain > 2 * price)
    return choose(2, max(0, squares - bendGain - lineGain), slope, alongBend / norm) + 2 * price;
  if (lineGain > price) return choose(1, max(0, squares - lineGain), slope, 0) + price;
  return choose(0, squares, 0, 0);
}

/** Of the cuts that leave `margin` values on either side, the one that gains most. RESULTS gets its gain. */
export function findCut(start: i32, end: i32, price: f64, margin: i32): i32 {
  const whole = fitStretch(start, end, price);
  let best = start;
  let bestGain = -Infinity;
  for (let at = start + margin; at <= end - margin; at++) {
    const gain = whole - fitStretch(start, at, price) - fitStretch(at, end, price);
    if (gain > bestGain) {
      best = at;
      bestGain = gain;
    }
  }
  setResult(0, bestGain);
  return best;
}

/**
 * Adds the squares of a stretch's residuals from the last fit to `squares`, and those of the steps
 * between them to `steps`. RESULTS gets both.
 */
export function addResiduals(start: i32, end: i32, squares: f64, steps: f64): void {
  for (let i = start, last = 0.0; i < end; i++) {
    const t = (get(x, i) - middle) / halfSpan - result(FIT_CENTRE);
    const curve = result(FIT_BEND) * (t * t - result(FIT_SKEW) * t - result(FIT_VARIANCE));
    const residual = get(y, i) - (offset + result(FIT_MEAN) + result(FIT_SLOPE) * t + curve);
    squares += residual * residual;
    if (i > start) steps += (residual - last) * (residual - last);
    last = residual;
  }
  setResult(0, squares);
  setResult(1, steps);
}
