// Cuts a series into regimes, each a level, a line or a parabola.
//
// The noise cannot be measured until the changes are known, as an unfitted step looks like strong
// autocorrelation. So binary segmentation first makes too many cuts. The weakest is then removed,
// and the noise measured anew, until each cut gains more than a penalty in long-run variances.
import { Stretches } from './stretches.js';

/** A cut costs this times ln n long-run variances: BIC's price for a place, a level and a slope. */
const PENALTY = 3;
/** The noise of a short series is poorly known, so the penalty is raised by this over n. */
const SHORT_SERIES_ALLOWANCE = 15;
/** A regime's slope or bend costs this share of a cut. With less, slopes follow slow noise. */
const DEGREE_SHARE = 0.6;
/** Each fitted parameter lowers the residuals' autocorrelation by about this share over n. */
const CORRELATION_BIAS = 3;
/** At 1 the long-run variance is infinite, and not even a cliff in a smooth series would count. */
const MAX_CORRELATION = 0.95;
/** Shorter excursions are spikes. */
const MIN_REGIME = 4;
/** With more cuts than one in this many values, too little noise is left to measure. */
const MIN_VALUES_PER_CUT = 16;
/** The search makes at most this many cuts, which also bounds the list of changes. */
const MAX_CUTS = 20;
/** Noise is taken as at least this share of the total variance, so that exact data can be cut. */
const MIN_NOISE_SHARE = 1e-6;

export interface Regime {
  start: number;
  end: number;
  /** 0 for a level, 1 for a line and 2 for a parabola. */
  degree: number;
  at(x: number): number;
}

/** Regimes, and the noise around them. */
interface Noise {
  regimes: Regime[];
  /** Of the values around their regimes. */
  variance: number;
  /** The long-run variance divided by the variance, as for an AR(1) process. */
  inflation: number;
}

/** The bounds of the regimes, from 0 to the length. */
function tooManyCuts(stretches: Stretches, price: number): number[] {
  const { length } = stretches;
  const bounds = [0, length];
  const cuts = [stretches.bestCut(0, length, price, MIN_REGIME)];
  while (bounds.length - 2 < Math.min(MAX_CUTS, length / MIN_VALUES_PER_CUT)) {
    const i = cuts.reduce((best, { gain }, j) => (gain > cuts[best].gain ? j : best), 0);
    const { at, gain } = cuts[i];
    if (!(gain > 0)) break;
    const left = stretches.bestCut(bounds[i], at, price, MIN_REGIME);
    cuts.splice(i, 1, left, stretches.bestCut(at, bounds[i + 1], price, MIN_REGIME));
    bounds.splice(i + 1, 0, at);
  }
  return bounds;
}

function noiseAround(stretches: Stretches, bounds: number[], price: number, floor: number): Noise {
  const { length } = stretches;
  const regimes = [];
  const residuals = { squares: 0, steps: 0 };
  let parameters = 0;
  for (let k = 1; k < bounds.length; k++) {
    const [start, end] = [bounds[k - 1], bounds[k]];
    const at = stretches.fit(start, end, price, residuals);
    regimes.push({ start, end, degree: stretches.degree, at });
    parameters += stretches.degree + 1;
  }
  const { squares, steps } = residuals;
  const measured = squares > floor * length ? 1 - steps / squares / 2 : 0;
  // Each fitted parameter absorbs some of the slow noise, which lowers the measured correlation.
  const corrected = measured + (CORRELATION_BIAS * parameters * Math.max(0, measured)) / length;
  const correlation = Math.max(0, Math.min(MAX_CORRELATION, corrected));
  const variance = Math.max(floor, squares / Math.max(1, length - parameters));
  return { regimes, variance, inflation: (1 + correlation) / (1 - correlation) };
}

/** A cut's gain in variances: of the whole series, or of its two regimes if they are noisier. */
function strengthOf(stretches: Stretches, bounds: number[], price: number, noise: Noise): number {
  const [start, at, end] = bounds;
  let gain = stretches.cost(start, end, price) - stretches.cost(start, at, price);
  const before = stretches.squares / (at - start);
  gain -= stretches.cost(at, end, price);
  const after = stretches.squares / (end - at);
  // The shorter regime's level is the less certain, so its variance counts more.
  const local = (before * (end - at) + after * (at - start)) / (end - start);
  return gain / Math.max(noise.variance, local);
}

export function segment(x: Float64Array, y: Float64Array): Noise {
  const stretches = new Stretches(x, y);
  const floor = (MIN_NOISE_SHARE * stretches.cost(0, y.length, Infinity)) / y.length;
  const penalty = PENALTY * Math.log(y.length) * (1 + SHORT_SERIES_ALLOWANCE / y.length);
  const priceIn = (noise: Noise): number =>
    DEGREE_SHARE * penalty * noise.variance * noise.inflation;
  const bounds = floor > 0 ? tooManyCuts(stretches, floor * y.length) : [0, y.length];
  let price = priceIn(noiseAround(stretches, bounds, 0, floor));
  const relocate = (k: number): void => {
    if (k > 0 && k < bounds.length - 1)
      bounds[k] = stretches.bestCut(bounds[k - 1], bounds[k + 1], price, MIN_REGIME).at;
  };
  bounds.forEach((_, k) => relocate(k));
  for (;;) {
    const noise = noiseAround(stretches, bounds, price, floor);
    price = priceIn(noise);
    const strengths = bounds
      .slice(2)
      .map((_, k) => strengthOf(stretches, bounds.slice(k, k + 3), price, noise));
    const least = Math.min(...strengths);
    if (!(least < penalty * noise.inflation)) return noise;
    const weakest = strengths.indexOf(least) + 1;
    bounds.splice(weakest, 1);
    relocate(weakest - 1);
    relocate(weakest);
  }
}
