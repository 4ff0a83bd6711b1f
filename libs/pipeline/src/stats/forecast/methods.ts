// The methods whose forecasts are combined. Each errs in its own way: the linear trend goes too
// far and the naive forecast not far enough, so their mean is better than any one.
import { lessMean, mapped } from '../arrays/mapped.js';
import { presentValues } from '../arrays/present-values.js';
import { meanOf } from '../arrays/reductions.js';
import { NO_SEASON } from './decompose.js';
import { fitEts, predictEts, type Expectation } from './ets.js';
import type { History } from './history.js';

/** A forecast of one step, with its interval. */
export interface Prediction {
  value: number;
  lower: number;
  upper: number;
}

/** The `steps` values after the first `end`, with intervals of `z` standard deviations. */
type Predict = (end: number, steps: number, z: number) => Prediction[];

type Method = (history: History) => Predict;

/** The exponential function up to `limit`, and from there its tangent. */
function dampedExp(x: number, limit: number): number {
  return x <= limit ? Math.exp(x) : Math.exp(limit) * (1 + x - limit);
}

/**
 * Brings expectations back from logarithms, where a trend or an interval would grow without bound.
 * Each is exponential until it has doubled from the first step, and linear after that.
 */
function untransformed(expected: Expectation[], history: History, z: number): Prediction[] {
  const [first] = expected;
  return expected.map(({ base, rise, sd }) => {
    if (!history.multiplicative) {
      return { value: base + rise, lower: base + rise - z * sd, upper: base + rise + z * sd };
    }
    const value = Math.exp(base) * dampedExp(rise, Math.max(0, first.rise) + Math.LN2);
    const upper = value * dampedExp(z * sd, z * first.sd + Math.LN2);
    return { value, lower: value * Math.exp(-z * sd), upper };
  });
}

function effectAt({ season }: History, t: number): number {
  return season.effects[t % season.effects.length];
}

/** The slope of the least-squares line through the values that are present. */
function slopeOf(values: Float64Array): number {
  let [count, meanT, mean, tt, ty] = [0, 0, 0, 0, 0];
  for (let t = 0; t < values.length; t++) {
    if (values[t] !== values[t]) continue;
    const fromMeanT = t - meanT;
    meanT += fromMeanT / ++count;
    mean += (values[t] - mean) / count;
    tt += fromMeanT * (t - meanT);
    ty += fromMeanT * (values[t] - mean);
  }
  return ty / tt || 0;
}

/** Gardner and McKenzie (1985), with a season that may change. */
const dampedTrend: Method = (history) => {
  const ets = fitEts(history.transformed, history.season, 'damped');
  return (end, steps, z) => untransformed(predictEts(ets, end, steps), history, z);
};

/** As Hyndman and Billah (2003) state it: smoothing of the level, with half the line's slope. */
const theta: Method = (history) => {
  const drift = slopeOf(history.adjusted) / 2;
  const level = mapped(history.transformed, (value, t) => value - drift * t);
  const ets = fitEts(level, history.season, 'none');
  return (end, steps, z) => {
    const expected = predictEts(ets, end, steps).map(({ base, sd }, i) => ({
      base: base + drift * (end - 1),
      rise: drift * (i + 1),
      sd,
    }));
    return untransformed(expected, history, z);
  };
};

/** Holt's method on the seasonally adjusted values. It never works in logarithms. */
const linearTrend: Method = (history) => {
  const { adjusted, multiplicative } = history;
  const plain = multiplicative ? mapped(adjusted, Math.exp) : adjusted;
  const ets = fitEts(plain, NO_SEASON, 'linear');
  const withSeason = (value: number, t: number): number =>
    multiplicative
      ? Math.max(0, value) * Math.exp(effectAt(history, t))
      : value + effectAt(history, t);
  return (end, steps, z) =>
    predictEts(ets, end, steps).map(({ base, rise, sd }, i) => ({
      value: withSeason(base + rise, end + i),
      lower: withSeason(base + rise - z * sd, end + i),
      upper: withSeason(base + rise + z * sd, end + i),
    }));
};

/** Repeats the last value, or with a season the last value of the same phase. */
const naive: Method = (history) => {
  const { transformed, season } = history;
  const cycle = season.effects.length;
  let [pairs, squares] = [0, 0];
  for (let t = cycle; t < transformed.length; t++) {
    const change = transformed[t] - transformed[t - cycle];
    if (change !== change) continue;
    pairs++;
    squares += change * change;
  }
  const variance = squares / Math.max(1, pairs);
  // However far apart, two values differ by no more than twice the variance of all, on average.
  const present = presentValues(history.adjusted, new Float64Array(transformed.length));
  const maxVariance = Math.max(variance, 2 * meanOf(mapped(lessMean(present), (gap) => gap ** 2)));
  return (end, steps, z) => {
    const expected: Expectation[] = [];
    for (let i = 0; i < steps; i++) {
      let before = end - cycle + (i % cycle);
      while (Number.isNaN(transformed[before])) before -= cycle;
      const sd = Math.sqrt(Math.min(maxVariance, (variance * (end + i - before)) / cycle));
      expected.push({ base: transformed[before < 0 ? end - 1 : before], rise: 0, sd });
    }
    return untransformed(expected, history, z);
  };
};

export const METHODS = { dampedTrend, theta, linearTrend, naive };
