// A t test of a least-squares slope that holds its level for noise of any memory, from independent
// values to a random walk.
//
// The series is reduced to its slowest cosines (a DCT-II). There, autoregressive noise has nearly
// independent coefficients, with variances proportional to 1 / (λ + c): λ is the cosine's squared
// frequency, and c runs from 0 for a random walk to infinity for independent values. With c = 0,
// weighting by those variances is the same as taking differences. An estimate of c is too hopeful
// too often, so the test takes the smallest c that the restricted likelihood does not rule out.
import { mapped } from '../arrays/mapped.js';
import { dot, meanOf, weightedDot } from '../arrays/reductions.js';
import { upperTailOfF } from '../numeric/jstat.js';

/** Enough to tell a random walk from noise. Faster cosines say little about slow movements. */
const MAX_COSINES = 36;
/** √c in units of the slowest cosine's frequency, from the longest memory to none. */
const DECAYS = [0, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 48, 1e6];
/** A memory is ruled out if its log-likelihood is this far below the best: a one-sided test at 1%. */
const LIKELIHOOD_MARGIN = 2.7;
/** Residuals with a smaller share of the squares are rounding errors. */
const MIN_RESIDUAL_SHARE = 1e-24;

export interface SlopeTest {
  slope: number;
  standardError: number;
  df: number;
  p: number;
  mayBeRandomWalk: boolean;
}

function cosinesOf(values: Float64Array, count: number): Float64Array {
  const mean = meanOf(values);
  const coefficients = new Float64Array(count);
  for (let i = 0; i < values.length; i++) {
    const first = Math.cos((Math.PI * (i + 0.5)) / values.length);
    // Each multiple of the angle follows from the two before it.
    for (let j = 0, before = 1, cosine = first; j < count; j++) {
      coefficients[j] += (values[i] - mean) * cosine;
      const next = 2 * first * cosine - before;
      before = cosine;
      cosine = next;
    }
  }
  return coefficients;
}

/** What is left of `values` after a weighted regression on `other`. */
function without(values: Float64Array, other: Float64Array, weights: Float64Array): Float64Array {
  const factor = weightedDot(values, other, weights) / weightedDot(other, other, weights);
  return mapped(values, (value, j) => value - factor * other[j]);
}

/** The weighted regression of the last column on the others, and its restricted log-likelihood. */
function fitWith(
  weights: Float64Array,
  columns: Float64Array[],
  df: number,
): { variance: number; logLikelihood: number } {
  const response = columns[columns.length - 1];
  const floor = MIN_RESIDUAL_SHARE * weightedDot(response, response, weights);
  let logs = 0;
  for (let j = 0; j < weights.length; j++) logs += Math.log(weights[j]);
  let rest = columns;
  while (rest.length > 1) {
    const [first, ...others] = rest;
    logs -= Math.log(weightedDot(first, first, weights));
    rest = others.map((column) => without(column, first, weights));
  }
  const squares = Math.max(floor, weightedDot(rest[0], rest[0], weights));
  const free = weights.length - columns.length + 1;
  return { variance: squares / df, logLikelihood: (logs - free * Math.log(squares)) / 2 };
}

/**
 * Tests the slope of `y` on `x`, which are in order and few. `beside` is a second regressor, and
 * `cycles` counts the seasons in a series whose season was removed. Null if nothing can be tested.
 */
export function testSlope(
  y: Float64Array,
  x: Float64Array,
  { beside, cycles }: { beside?: Float64Array; cycles?: number } = {},
): SlopeTest | null {
  const count = Math.min(MAX_COSINES, y.length - 1);
  const columns = [...(beside ? [beside] : []), x, y].map((values) => cosinesOf(values, count));
  // Removing a season takes two degrees of freedom for each of its harmonics among the cosines.
  const lostToSeason = cycles ? 2 * Math.floor(count / (2 * cycles)) : 0;
  const df = count - (columns.length - 1) - lostToSeason;
  if (df < 1) return null;

  const frequencies = mapped(columns[0], (_, j) => Math.sin((Math.PI * (j + 1)) / (2 * y.length)));
  const fits = DECAYS.map((decay) => {
    const weights = mapped(frequencies, (value) => (value / frequencies[0]) ** 2 + decay ** 2);
    return { decay, weights, ...fitWith(weights, columns, df) };
  });
  const best = Math.max(...fits.map(({ logLikelihood }) => logLikelihood));
  const fit = fits.find(({ logLikelihood }) => logLikelihood >= best - LIKELIHOOD_MARGIN);
  if (!fit) return null;

  const [regressor, response] = columns.slice(-2);
  const unweighted = mapped(regressor, () => 1);
  const own = beside ? without(regressor, columns[0], unweighted) : regressor;
  const squares = dot(own, own);
  const shares = mapped(own, (value) => value / squares);
  const slope = dot(shares, response);
  const variances = mapped(fit.weights, (weight) => fit.variance / weight);
  const standardError = Math.sqrt(weightedDot(shares, shares, variances));
  if (!(standardError > 0 && Number.isFinite(standardError + slope))) return null;
  const p = upperTailOfF(Math.min((slope / standardError) ** 2, 1e300), 1, df);
  return { slope, standardError, df, p, mayBeRandomWalk: fit.decay === 0 };
}
