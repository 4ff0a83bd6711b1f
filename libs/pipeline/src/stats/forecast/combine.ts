// Combines the methods, weighting each by how well it forecast the latest steps without seeing them.
//
//   … fitted for the trial ……………………… | held out
//                      | earlier stretch |
//
// The weights of the trial come from the earlier stretch alone, so that the held-out steps are a fair
// test of the whole procedure. The weights of the forecast come from both stretches.
import type { Forecast } from '../../core/profile/models.js';
import { countPresent } from '../arrays/present-values.js';
import { sumOf } from '../arrays/reductions.js';
import { MIN_STEPS } from './grid.js';
import { historyOf, type History } from './history.js';
import { METHODS, type Prediction } from './methods.js';

const METHOD_LIST = Object.values(METHODS);
const NAIVE = METHOD_LIST.indexOf(METHODS.naive);
/** Errors below this share of the largest value are rounding. */
const MIN_ERROR = 1e-13;

interface Trial {
  /** Of each method. */
  errors: number[];
  holdOut: Forecast['holdOut'];
}

/** The 97.5% quantile of Student's t, by Fisher's expansion: within 1% from 3 degrees of freedom. */
function quantileOfT(df: number): number {
  return 1.96 + 2.372 / df + 2.823 / df ** 2 + 2.556 / df ** 3;
}

/** Inverse to the square of each error, after Bates and Granger (1969). */
function weightsOf(errors: number[]): number[] {
  const precisions = errors.map((error) => Math.max(MIN_ERROR, error) ** -2);
  const total = sumOf(precisions);
  return precisions.map((precision) => precision / total);
}

/** The weighted mean of the values, and of each bound. */
function combined(forecasts: Prediction[][], weights: number[]): Prediction[] {
  return forecasts[0].map((_, step) => {
    const mean = (field: keyof Prediction): number =>
      sumOf(forecasts.map((forecast, i) => weights[i] * forecast[step][field]));
    return { value: mean('value'), lower: mean('lower'), upper: mean('upper') };
  });
}

/** The mean absolute error of a forecast of the values from `start` on. */
function errorOf(
  forecast: Prediction[],
  values: Float64Array,
  start: number,
  floor: number,
): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < forecast.length; i++) {
    if (Number.isNaN(values[start + i])) continue;
    sum += Math.abs(values[start + i] - Math.max(floor, forecast[i].value));
    count++;
  }
  return sum / count;
}

/** Where a stretch of up to `steps` before `end` starts: after a value, and not before `earliest`. */
function startBefore(values: Float64Array, end: number, steps: number, earliest: number): number {
  let start = Math.max(earliest, end - steps);
  while (start < end && Number.isNaN(values[start - 1])) start++;
  return start;
}

function trialOf(history: History, periods: number[], steps: number, floor: number): Trial | null {
  const { values, multiplicative } = history;
  const cycle = periods.at(0) ?? 1;
  const length = Math.min(steps, values.length >> 2);
  // A season can be told from the level only in more than a cycle and a half.
  const minFitted = Math.max(Math.ceil(1.5 * cycle) + 1, MIN_STEPS - 2);
  const end = startBefore(values, values.length, length, minFitted);
  if (end >= values.length) return null;
  const past = historyOf(values.subarray(0, end), periods, multiplicative);
  const fitted = METHOD_LIST.map((method) => method(past));

  const start = startBefore(values, end, length, Math.max(cycle, MIN_STEPS / 2));
  const earlier = fitted.map((predict) =>
    start < end ? errorOf(predict(start, end - start, 0), values, start, floor) : 0,
  );
  const forecasts = fitted.map((predict) => predict(end, values.length - end, 0));
  const heldOut = forecasts.map((forecast) => errorOf(forecast, values, end, floor));
  return {
    errors: heldOut.map((error, i) => error + earlier[i]),
    holdOut: {
      steps: values.length - end,
      error: errorOf(combined(forecasts, weightsOf(earlier)), values, end, floor),
      naiveError: heldOut[NAIVE],
    },
  };
}

/** The next `horizon` steps with 95% intervals, after a trial on up to `heldOut` of the last ones. */
export function combinedForecast(
  history: History,
  periods: number[],
  { horizon, heldOut, floor }: { horizon: number; heldOut: number; floor: number },
): { predictions: Prediction[]; holdOut: Forecast['holdOut'] } {
  const { values, season } = history;
  const trial = trialOf(history, periods, heldOut, floor);
  // A level, a slope and their two rates take four degrees of freedom.
  const z = quantileOfT(Math.max(3, countPresent(values) - season.terms - 4));
  const forecasts = METHOD_LIST.map((method) => method(history)(values.length, horizon, z));
  const weights = weightsOf(trial?.errors ?? forecasts.map(() => 1));
  return { predictions: combined(forecasts, weights), holdOut: trial?.holdOut ?? null };
}
