// The level of a series: its moving mean over whole seasons, and over as few more values as its noise allows.
import { FREE } from '../../core/kernels/contract.js';
import { addressAfter, loadKernels } from '../../core/kernels/kernels.js';
import { blockMeansOf } from '../arrays/block-means.js';
import { mapped } from '../arrays/mapped.js';
import { MAD_TO_SD, medianOf, medianStepOf } from '../arrays/median.js';
import { dot, rangeOf } from '../arrays/reductions.js';
import type { Points } from '../series/series.js';

/** A longer series is taken as block means. This many place a turn to within a pixel of a chart. */
const MAX_LENGTH = 2048;
/** Noise of this share of the range moves a figure in its second digit at most. */
const QUIET = 0.025;
/** A level that is the mean of more than an eighth of the series cannot show when it moved. */
const MIN_WINDOWS = 8;
/** A value this many standard deviations of the noise from the median of five is a spike. */
const SPIKE = 6;
/** One that is nearer than this share of the range is the tip of a real peak. */
const MIN_SPIKE_SHARE = 0.15;

/** In a shorter series, one value is a visible part of the course. */
const MIN_LENGTH_FOR_SPIKES = 40;

export interface Level extends Points {
  /** The length of the axis that each value is a mean of; 0 for single values. */
  window: number;
  /** The standard deviation that noise gives a value. */
  noise: number;
  range: number;
}

/** Each value's distance from the mean of its neighbours, scaled to the size of the noise. */
function roughnessOf(y: Float64Array): Float64Array {
  return mapped(y.subarray(2), (next, i) => Math.abs(y[i] - 2 * y[i + 1] + next) / Math.sqrt(6));
}

function withoutSpikes(y: Float64Array): Float64Array {
  const [low, high] = rangeOf(y);
  const limit = Math.max(
    SPIKE * MAD_TO_SD * medianOf(roughnessOf(y)),
    MIN_SPIKE_SHARE * (high - low),
  );
  return mapped(y, (value, i) => {
    const isApart = Math.abs(value - y[i - 1]) > limit || Math.abs(value - y[i + 1]) > limit;
    if (!isApart || i < 2 || i >= y.length - 2) return value;
    const median = medianOf(y.subarray(i - 2, i + 3));
    return Math.abs(value - median) > limit ? median : value;
  });
}

/** The mean of each stretch of length `window`, and the noise of those that do not overlap. */
function movingMean({ x, y }: Points, window: number, step: number): Level {
  // Half a step allows for months and years of different lengths.
  const reach = window - step / 2;
  const last = x[x.length - 1] + step - reach;
  const kernels = loadKernels();
  const yAt = kernels.put(x);
  const centres = kernels.put(y, yAt);
  const means = addressAfter(centres, y.byteLength);
  const apart = addressAfter(means, y.byteLength);
  kernels.reserve(apart + y.byteLength);
  const count = kernels.call.findMovingMeans(
    FREE,
    yAt,
    y.length,
    reach,
    last,
    centres,
    means,
    apart,
  );
  const roughness = roughnessOf(kernels.doublesAt(apart, kernels.sum(0)));
  const [positions, levels] = [centres, means].map((at) => kernels.doublesAt(at, count).slice());
  const [low, high] = rangeOf(levels);
  const noise = Math.sqrt(dot(roughness, roughness) / roughness.length);
  return { x: positions, y: levels, window, noise, range: high - low };
}

/** `season` is the length of the longest one, or 0. */
export function levelOf(series: Points, season: number): Level {
  const size = Math.ceil(series.y.length / MAX_LENGTH);
  const { x, y } = size > 1 ? blockMeansOf(series.x, series.y, size) : series;
  const points = { x, y: season || y.length < MIN_LENGTH_FOR_SPIKES ? y : withoutSpikes(y) };
  const span = x[x.length - 1] - x[0];
  const step = medianStepOf(x) || span / x.length;
  const noisiness = ({ noise, range }: Level): number => noise / range;
  const shortest = season ? season * Math.ceil(step / season) : step;
  let best = movingMean(points, shortest, step);
  for (let window = 2 * shortest; window <= span / MIN_WINDOWS; window *= 2) {
    if (noisiness(best) <= QUIET) break;
    const wider = movingMean(points, window, step);
    if (noisiness(wider) < noisiness(best)) best = wider;
  }
  return best.window === step && !season ? { ...best, ...points, window: 0 } : best;
}
