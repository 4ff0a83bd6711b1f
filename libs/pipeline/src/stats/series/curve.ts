// Curves that may describe a series better than a line. All are fitted by least squares on the
// values themselves, not on their logarithms, so their BICs compare.
import { sampledIndexes } from '../arrays/sample.js';
import type { Curve } from '../../core/profile/models.js';
import { withFields } from '../../core/lists/with-fields.js';
import { brentMinimum } from '../numeric/brent.js';
import { productsOf, regress } from '../numeric/least-squares.js';
import { mapped } from '../arrays/mapped.js';
import { equalBlockMeans } from './block-means.js';
import { reordered, type Series } from './series.js';
import { testSlope } from './slope-test.js';
import { dot, meanOf } from '../arrays/reductions.js';

/** Three parameters fit fewer values too easily. */
const MIN_VALUES = 8;
/** Each step of the search reads the whole sample, and this is ample for three parameters. */
const CURVE_SAMPLE = 2000;
/** Enough for a drawn curve to look smooth. */
const MAX_POINTS = 60;
/** The difference in BIC that Kass and Raftery call strong evidence. */
const BIC_MARGIN = 6;
/** A curve must also cut the line's squared residuals by this share, or the bend hardly shows. */
const MIN_GAIN = 0.02;
/** Strict, because the curve that is tested was chosen to fit these very values. */
const BEND_LEVEL = 0.002;

/** Positions as `u`, from 0 to 1, and values scaled to at most 1. */
interface Frame {
  u: Float64Array;
  y: Float64Array;
  /** The formulas' x is `offset + span u`. */
  offset: number;
  span: number;
  scale: number;
}

interface Candidate extends Pick<Curve, 'form' | 'parameters'> {
  expression: string;
  residualSquares: number;
  at: (u: number) => number;
}

interface Polynomials {
  quadratic: Candidate;
  line: Pick<Candidate, 'at' | 'residualSquares'>;
  /** The sum of squares about the mean. */
  total: number;
}

function polynomials({ u, y, offset, span, scale }: Frame): Polynomials {
  const mean = meanOf(y);
  const columns = [new Float64Array(u.length).fill(1), u, mapped(u, (value) => value * value)];
  const centred = mapped(y, (value) => value - mean);
  const straight = regress(productsOf([...columns.slice(0, 2), centred]));
  const [intercept, slope] = straight.coefficients;
  const line = withFields(straight, { at: (value: number) => mean + intercept + slope * value });
  const { coefficients, residualSquares } = regress(productsOf([...columns, centred]));
  const [k0, k1, k2] = coefficients;
  const at = (value: number): number => mean + k0 + value * (k1 + value * k2);
  const origin = -offset / span;
  const parameters = {
    a: at(origin) / scale,
    b: (k1 + 2 * k2 * origin) / span / scale,
    c: k2 / span / span / scale,
  };
  const expression = 'a + b x + c x^2';
  const quadratic: Candidate = { form: 'quadratic', expression, parameters, residualSquares, at };
  return { quadratic, line, total: dot(centred, centred) };
}

/** Fits y = factor exp(rate v): a search over the rate, from which the factor follows. */
function fitGrowth(v: Float64Array, y: Float64Array, maxRate: number): [number, number, number] {
  const shape = new Float64Array(v.length);
  let factor = 0;
  const cost = (rate: number): number => {
    for (let i = 0; i < v.length; i++) shape[i] = Math.exp(rate * v[i]);
    factor = dot(shape, y) / dot(shape, shape);
    let squares = 0;
    for (let i = 0; i < v.length; i++) squares += (y[i] - factor * shape[i]) ** 2;
    return squares;
  };
  // The search runs on a scale that is fine near 0, where the rates of most series lie.
  const reach = Math.asinh(maxRate);
  const rate = Math.sinh(brentMinimum((s) => cost(Math.sinh(s)), [-reach, reach], 0, 1e-7));
  const squares = cost(rate);
  return [factor, rate, squares];
}

function exponential({ u, y, offset, span, scale }: Frame): Candidate {
  const [factor, rate, residualSquares] = fitGrowth(u, y, 60);
  const at = (value: number): number => factor * Math.exp(rate * value);
  const parameters = { a: at(-offset / span) / scale, b: rate / span };
  return { form: 'exponential', expression: 'a exp(b x)', parameters, residualSquares, at };
}

function power({ u, y, offset, span, scale }: Frame): Candidate {
  const logOf = (value: number): number => Math.log((offset + span * value) / (offset + span));
  const [factor, rate, residualSquares] = fitGrowth(mapped(u, logOf), y, 8);
  const at = (value: number): number => factor * Math.exp(rate * logOf(value));
  const parameters = { a: factor / (offset + span) ** rate / scale, b: rate };
  return { form: 'power', expression: 'a x^b', parameters, residualSquares, at };
}

/** The effective sample size under AR(1) residuals. */
function effectiveCount(residuals: Float64Array): number {
  const r = Math.max(0, dot(residuals.subarray(1), residuals) / dot(residuals, residuals) || 0);
  return Math.max(MIN_VALUES / 2, (residuals.length * (1 - r)) / (1 + r));
}

/** Whether the curve adds more to the line than wandering noise would. BIC alone cannot tell. */
function hasRealBend({ u, y }: Frame, { at }: Candidate): boolean {
  const [values, curve, beside] = [y, mapped(u, at), u].map(equalBlockMeans);
  return (testSlope(values, curve, { beside })?.p ?? 1) < BEND_LEVEL;
}

/** The candidate with the best BIC and its r², if it beats the line. */
function preferredCurve(frame: Frame): [Candidate, number] | null {
  const { u, y } = frame;
  const { quadratic, line, total } = polynomials(frame);
  // Below this, what is left is rounding, and the simpler form wins.
  const logOf = (squares: number): number => Math.log(Math.max(squares, 1e-12 * total));
  const bicOf = (free: number, squares: number, n = u.length): number =>
    n * logOf(squares) + free * Math.log(n);
  const freeIn = ({ parameters }: Candidate): number => Object.keys(parameters).length;
  // A series in which a parabola finds no bend follows neither of the other curves.
  if (!(bicOf(2, quadratic.residualSquares) < bicOf(2, line.residualSquares) - BIC_MARGIN))
    return null;
  const [best] = [quadratic, exponential(frame), power(frame)]
    .filter(({ parameters }) => Object.values(parameters).every(Number.isFinite))
    .sort((a, b) => bicOf(freeIn(a), a.residualSquares) - bicOf(freeIn(b), b.residualSquares));
  if (!best || best.residualSquares > (1 - MIN_GAIN) * line.residualSquares) return null;

  // A steep curve can catch one spike at the end, so it must win without its best point.
  const [ofLine, ofCurve] = [line, best].map(({ at }) => mapped(y, (value, i) => value - at(u[i])));
  const gains = mapped(ofLine, (residual, i) => residual ** 2 - ofCurve[i] ** 2);
  const n = effectiveCount(ofCurve);
  const largestGain = gains.indexOf(Math.max(...gains));
  ofLine[largestGain] = ofCurve[largestGain] = 0;
  const wins =
    bicOf(freeIn(best), dot(ofCurve, ofCurve), n) < bicOf(2, dot(ofLine, ofLine), n) - BIC_MARGIN;
  return wins ? [best, 1 - best.residualSquares / total] : null;
}

/** The curve that BIC prefers to the line, if any. `scale` brings the values to at most 1. */
export function curveOf(series: Series, scale: number, points: number): Curve | null {
  const all = series.x.length;
  if (all < MIN_VALUES) return null;
  const first = series.x[0];
  const span = series.x[all - 1] - first;
  // A power needs a positive x: times count from one mean step before the first, as rows do.
  const origin = series.against === null ? 0 : first - span / (all - 1);
  const rows = sampledIndexes(all, CURVE_SAMPLE);
  const sampleOf = (values: Float64Array): Float64Array =>
    reordered(values, rows, new Float64Array(rows.length));
  const u = mapped(sampleOf(series.x), (x) => (x - first) / span);
  const y = mapped(sampleOf(series.y), (value) => value * scale);
  const frame = { u, y, offset: first - origin, span, scale };
  const n = u.length;

  const best = preferredCurve(frame);
  if (!best) return null;
  const [candidate, r2] = best;
  const { form, expression, parameters, at } = candidate;
  const length = Math.min(points, MAX_POINTS);
  const shares = Array.from({ length }, (_, i) => i / (length - 1));
  const x = series.against === null ? 'the row number' : `the Unix time less ${origin}`;
  return {
    form,
    formula: `y = ${expression}, where x is ${x}`,
    parameters,
    origin,
    r2,
    mayBeChance: !hasRealBend(frame, candidate),
    points: { x: shares.map((s) => first + s * span), y: shares.map((s) => at(s) / scale) },
    sample: n < all ? n : null,
  };
}
