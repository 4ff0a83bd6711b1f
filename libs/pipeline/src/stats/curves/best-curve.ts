// Chooses the standard curve that describes y(x) best, by BIC, and says when none does.
import type { CurveFit } from '../../core/profile/shape.js';
import { blockMeansOf } from '../arrays/block-means.js';
import { lessMean, mapped } from '../arrays/mapped.js';
import { dot } from '../arrays/reductions.js';
import { sampledIndexes } from '../arrays/sample.js';
import { productsOf, regress } from '../numeric/least-squares.js';
import { nelderMeadMinimum } from '../numeric/nelder-mead.js';
import { formsFor, type Form } from './forms.js';

/** A curve needs this many more values than parameters, or it could not be seen to fail. */
const MIN_SPARE_VALUES = 3;
/** A longer series is fitted as block means, which bounds the time. */
const MAX_LENGTH = 700;
/** R² of a longer series is measured on this many of its values. */
const R2_SAMPLE = 5000;
/** A curve that leaves more than half of the variance does not describe the data. */
const MIN_R2 = 0.5;
/** "Very strong" evidence against a constant on the scale of Kass and Raftery. */
const MIN_BIC_GAIN = 10;
/** Residuals with more than this many times the variance of the noise hold a shape of their own. */
const MAX_MISFIT = 3;
/** Above this R², a misfit is too small to see. */
const CLOSE_R2 = 0.995;
/**
 * Residual squares below this share of the total are about half a percent of the range, which is the
 * width of a line in a chart. Of the forms that come so close, the simplest wins.
 */
const MIN_RESIDUAL_SHARE = 3e-4;
/** The first step of the search, and the change in log squares at which it ends. */
const SEARCH_STEP = 0.1;
const TOLERANCE = 1e-6;
/** The relative step of a numerical derivative. */
const DERIVATIVE_STEP = 1e-7;

interface Fit {
  form: Form;
  factors: number[];
  shape: number[];
  squares: number;
}

function fitAt(form: Form, point: number[], x: Float64Array, y: Float64Array): Fit {
  const shape = form.shapeAt(point);
  const columns = form.terms(shape).map((term) => mapped(x, (position) => term(position)));
  const { coefficients } = regress(productsOf([...columns, y]));
  // Summed anew, as the normal equations lose a small remainder when y is far from 0.
  let squares = 0;
  for (let i = 0; i < y.length; i++) {
    let residual = y[i];
    for (let k = 0; k < columns.length; k++) residual -= coefficients[k] * columns[k][i];
    squares += residual * residual;
  }
  return {
    form,
    factors: coefficients,
    shape,
    squares: Number.isNaN(squares) ? Infinity : squares,
  };
}

function fitForm(form: Form, x: Float64Array, y: Float64Array): Fit {
  const cost = (point: number[]): number => Math.log(fitAt(form, point, x, y).squares);
  const costs = form.starts.map(cost);
  const start = form.starts[costs.indexOf(Math.min(...costs))];
  const best = start.length > 0 ? nelderMeadMinimum(cost, start, SEARCH_STEP, TOLERANCE) : start;
  return fitAt(form, best, x, y);
}

function functionOf({ form, factors }: Fit, shape: number[]): (x: number) => number {
  const terms = form.terms(shape);
  return (x) => terms.reduce((sum, term, k) => sum + factors[k] * term(x), 0);
}

/** From the Jacobian: a parameter is as certain as the others cannot imitate its effect. */
function standardErrors(fit: Fit, x: Float64Array): (number | null)[] {
  const { form, shape, squares } = fit;
  const curve = functionOf(fit, shape);
  const columns = [
    ...form.terms(shape).map((term) => mapped(x, (position) => term(position))),
    ...shape.map((value, k) => {
      const step = DERIVATIVE_STEP * Math.max(Math.abs(value), Math.abs(shape[shape.length - 1]));
      const moved = functionOf(fit, shape.with(k, value + step));
      return mapped(x, (position) => (moved(position) - curve(position)) / step);
    }),
  ];
  const variance = squares / (x.length - columns.length);
  return columns.map((column, k) => {
    const own = regress(productsOf([...columns.toSpliced(k, 1), column])).residualSquares;
    return own > 0 ? Math.sqrt(variance / own) : null;
  });
}

function squaresAroundMean(values: Float64Array): number {
  const centred = lessMean(values);
  return dot(centred, centred);
}

/** The variance of the residuals over that of their noise, as their differences show it. */
function misfitOf(residuals: Float64Array): number {
  const steps = mapped(residuals, (value, i) => (i > 0 ? value - residuals[i - 1] : 0));
  return (2 * dot(residuals, residuals)) / dot(steps, steps);
}

/** `points` is how many points to give for drawing. */
export function bestCurveOf(
  allX: Float64Array,
  allY: Float64Array,
  points: number,
): CurveFit | null {
  const [low, high] = [allX[0], allX[allX.length - 1]];
  if (!(low < high)) return null;
  const { x, y } = blockMeansOf(allX, allY, Math.ceil(allY.length / MAX_LENGTH));
  const total = squaresAroundMean(y);
  if (!(total > 0 && total < Infinity)) return null;
  const bic = (squares: number, parameters: number): number =>
    y.length * Math.log(Math.max(squares / total, MIN_RESIDUAL_SHARE)) +
    parameters * Math.log(y.length);
  const distinct = new Set(x).size;
  let best: Fit | undefined;
  let least = bic(total, 1) - MIN_BIC_GAIN;
  for (const form of formsFor(low, high)) {
    const { length } = form.parameters;
    if (y.length < length + MIN_SPARE_VALUES || distinct <= length) continue;
    const fit = fitForm(form, x, y);
    if (bic(fit.squares, length) < least) [best, least] = [fit, bic(fit.squares, length)];
  }
  if (!best) return null;

  const curve = functionOf(best, best.shape);
  const sample = sampledIndexes(allY.length, R2_SAMPLE);
  const residuals = Float64Array.from(sample, (i) => allY[i] - curve(allX[i]));
  const r2 =
    1 - dot(residuals, residuals) / squaresAroundMean(Float64Array.from(sample, (i) => allY[i]));
  if (!(r2 >= MIN_R2) || (r2 < CLOSE_R2 && misfitOf(residuals) > MAX_MISFIT)) return null;
  const values = [...best.factors, ...best.shape];
  const errors = standardErrors(best, x);
  const drawn = Array.from({ length: points }, (_, i) => low + ((high - low) * i) / (points - 1));
  return {
    form: best.form.name,
    formula: best.form.formula,
    parameters: best.form.parameters.map((name, k) => ({
      name,
      value: values[k],
      error: errors[k],
    })),
    r2,
    points: { x: drawn, y: drawn.map(curve) },
  };
}
