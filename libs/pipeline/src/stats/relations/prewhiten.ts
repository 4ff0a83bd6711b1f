// Takes out of a column what its own past explains: each series' line, a season, and an
// autoregression. Two columns that merely share a trend or a season have unrelated remainders.
import { lessMean, mapped } from '../arrays/mapped.js';
import { dot, rangeOf } from '../arrays/reductions.js';
import { productsOf, regress } from '../numeric/least-squares.js';
import { periodogramOf } from '../numeric/periodogram.js';

/** A line through fewer values leaves nothing to compare. */
const MIN_VALUES = 4;
/** Residuals with a smaller share of the squares are rounding errors. */
const MIN_RESIDUAL_SHARE = 1e-20;
/** More lags than these add little, and each needs `VALUES_PER_LAG` values to be estimated well. */
const MAX_ORDER = 3;
const VALUES_PER_LAG = 25;
/** The mean of each phase needs this many values. */
const MIN_CYCLES = 3;
/** In standard errors. Chance seldom takes the largest of some hundred autocorrelations so far. */
const MIN_SEASON_SCORE = 4;
/** Enough for a daily and a yearly season with a harmonic each. */
const MAX_WAVES = 4;
/** Noise has its highest power near ln n times the mean. Removing a wave in error does no harm. */
const WAVE_MARGIN = 0.5;

/** One series of a column: its values that are present, and their places in the sample. */
interface Run {
  places: Float64Array;
  values: Float64Array;
}

/** The autocorrelations at lags 0 to `maxLag`, of values with mean 0 that are 0 where missing. */
export function autocorrelationsOf(values: Float64Array, maxLag: number): Float64Array {
  const sums = new Float64Array(maxLag + 1);
  for (let lag = 0; lag <= maxLag; lag++) sums[lag] = dot(values.subarray(lag), values);
  return mapped(sums, (sum) => sum / sums[0] || 0);
}

/** The series less its line, with a variance of 1, or nothing if the line is all there is. */
function detrended(sample: Float64Array, start: number, end: number): Run[] {
  const present: number[] = [];
  for (let at = start; at < end; at++) if (sample[at] === sample[at]) present.push(at);
  if (present.length < MIN_VALUES) return [];
  const places = Float64Array.from(present);
  const raw = mapped(places, (at) => sample[at]);
  const [min, max] = rangeOf(raw);
  const x = lessMean(places);
  const y = lessMean(mapped(raw, (value) => (value / 2 - min / 2) / (max / 2 - min / 2)));
  const slope = dot(x, y) / dot(x, x);
  const residuals = mapped(y, (value, i) => value - slope * x[i]);
  const squares = dot(residuals, residuals);
  if (!(squares > MIN_RESIDUAL_SHARE * dot(y, y))) return [];
  const sd = Math.sqrt(squares / residuals.length);
  return [{ places, values: mapped(residuals, (value) => value / sd) }];
}

/** Replaces each value by its error under one autoregression for all series; NaN at their starts. */
function removeAutoregression(runs: Run[], maxOrder: number): void {
  const count = runs.reduce((sum, { values }) => sum + values.length, 0);
  const order = Math.min(maxOrder, Math.ceil(count / runs.length / VALUES_PER_LAG));
  const lagged = (lag: number): Float64Array => {
    const column = new Float64Array(count);
    let filled = 0;
    for (const { values } of runs) {
      column.set(values.subarray(order - lag, values.length - lag), filled);
      filled += values.length - order;
    }
    return column;
  };
  const lags = Array.from({ length: order }, (_, i) => lagged(i + 1));
  const { coefficients } = regress(productsOf([...lags, lagged(0)]));
  for (const { values } of runs) {
    for (let i = values.length - 1; i >= order; i--) {
      for (let lag = 1; lag <= order; lag++) values[i] -= coefficients[lag - 1] * values[i - lag];
    }
    values.fill(NaN, 0, order);
  }
}

function scattered(runs: Run[], length: number): Float64Array {
  const sample = new Float64Array(length).fill(NaN);
  for (const { places, values } of runs) places.forEach((at, i) => (sample[at] = values[i]));
  return sample;
}

/** The series without their memory of one step, which would hide a season; 0 where missing. */
function stepErrorsOf(runs: Run[], length: number): Float64Array {
  const copies = runs.map(({ places, values }) => ({ places, values: values.slice() }));
  removeAutoregression(copies, 1);
  return mapped(scattered(copies, length), (value) => value || 0);
}

/** The frequency of the strongest wave, in radians a step, if it stands out from noise. */
function waveIn(errors: Float64Array, maxPeriod: number): number | null {
  const power = periodogramOf(errors);
  const size = 2 * (power.length - 1);
  power.fill(0, 0, Math.ceil(size / maxPeriod));
  const highest = Math.max(...power);
  if (!(highest > (Math.log(errors.length) + WAVE_MARGIN) * dot(errors, errors))) return null;
  // The top of a parabola through the peak and its neighbours.
  const at = power.indexOf(highest);
  const [left, right] = [power[at - 1], power[at + 1 < power.length ? at + 1 : at - 1]];
  const shift = (right - left) / (2 * (2 * highest - left - right)) || 0;
  return (2 * Math.PI * (at + shift)) / size;
}

/** Fits the wave to the steps, on which a wandering level has little effect, and subtracts it. */
function removeWave({ places, values }: Run, frequency: number): void {
  const waves = [Math.cos, Math.sin].map((wave) => mapped(places, (at) => wave(frequency * at)));
  const steps = [...waves, values].map((column) =>
    mapped(column.subarray(1), (value, i) => value - column[i]),
  );
  const [a, b] = regress(productsOf(steps)).coefficients;
  for (let i = 0; i < values.length; i++) values[i] -= a * waves[0][i] + b * waves[1][i];
}

/** The lag at which the errors repeat most clearly, if any. It finds seasons of sharp shape. */
function periodIn(errors: Float64Array, maxPeriod: number): number | null {
  const correlations = autocorrelationsOf(errors, maxPeriod).fill(0, 0, 2);
  const highest = Math.max(...correlations);
  const isClear = highest * Math.sqrt(errors.length) > MIN_SEASON_SCORE;
  return isClear ? correlations.indexOf(highest) : null;
}

function removePhaseMeans({ places, values }: Run, period: number): void {
  const [sums, counts] = [new Float64Array(period), new Float64Array(period)];
  places.forEach((at, i) => {
    sums[at % period] += values[i];
    counts[at % period]++;
  });
  places.forEach((at, i) => (values[i] -= sums[at % period] / counts[at % period]));
}

function removeSeasons(runs: Run[], length: number): void {
  const spans = runs.map(({ places }) => places[places.length - 1] - places[0] + 1);
  const maxPeriod = Math.floor(spans.sort((a, b) => a - b)[spans.length >> 1] / MIN_CYCLES);
  if (maxPeriod < 2) return;
  let errors = stepErrorsOf(runs, length);
  const period = periodIn(errors, maxPeriod);
  if (period) {
    for (const run of runs) removePhaseMeans(run, period);
    errors = stepErrorsOf(runs, length);
  }
  for (let waves = 0; waves < MAX_WAVES; waves++) {
    const frequency = waveIn(errors, maxPeriod);
    if (frequency === null) return;
    for (const run of runs) removeWave(run, frequency);
    errors = stepErrorsOf(runs, length);
  }
}

/**
 * `sample` holds one series after another, each in order, and `ends` says where each stops.
 * Missing values are NaN, in the sample and in the result.
 */
export function prewhitened(sample: Float64Array, ends: number[]): Float64Array {
  const runs = ends.flatMap((end, i) => detrended(sample, ends[i - 1] ?? 0, end));
  if (runs.length > 0) {
    removeSeasons(runs, sample.length);
    removeAutoregression(runs, MAX_ORDER);
  }
  return scattered(runs, sample.length);
}
