import type { Stats } from '../../core/profile/analysis.js';
import type { SeriesModels } from '../../core/profile/series.js';
import { counted, formatCount } from '../../core/text/numbers.js';
import { mapped } from '../arrays/mapped.js';
import type { Series } from '../series/series.js';
import { stepTimes } from './calendar.js';
import { combinedForecast } from './combine.js';
import { calendarPeriods, openOffsets } from './grid.js';
import { likelierHistory, type History } from './history.js';
import { seasonSizes } from './season-size.js';
import { timelineOf, type Timeline } from './timeline.js';
import { rangeOf } from '../arrays/reductions.js';
import { countPresent } from '../arrays/present-values.js';

/** A year of monthly data. A longer season is forecast whole. */
const MIN_HORIZON = 12;
/** Smoothing forgets the distant past, so it is fitted to the latest steps or seasons only. */
const FITTED_STEPS = 500;
const FITTED_SEASONS = 20;
/** An error that is less than this share below the naive one is a tie. */
const MIN_GAIN = 0.01;
/** The observed steps drawn beside a forecast; more would leave it little of the plot. */
const MAX_RECENT = 150;

function latest(values: Float64Array, steps: number): Float64Array {
  let start = Math.max(0, values.length - steps);
  while (
    start > 0 &&
    (Number.isNaN(values[start]) || countPresent(values.subarray(start)) < steps / 2)
  )
    start--;
  return values.subarray(start);
}

/** The season, and the longest cycle of the calendar that divides it, such as the day in a week. */
function periodsOf({ grid, period }: Timeline): number[] {
  if (period === null) return [];
  const inner = calendarPeriods(grid).findLast((p) => p >= 2 && p < period && period % p === 0);
  return inner ? [period, inner] : [period];
}

function methodOf({ multiplicative }: History, isSeasonal: boolean): string {
  const methods = 'damped and linear exponential smoothing, Theta and the naive forecast';
  const season = multiplicative ? ', with a multiplicative season' : ', with an additive season';
  return `a weighted mean of ${methods}${isSeasonal ? season : ''}`;
}

function notesOn({ grid, averaged }: Timeline, series: Series, fitted: Float64Array): string[] {
  const gaps = fitted.length - countPresent(fitted);
  const repeated = grid.used > countPresent(grid.values);
  const notes = [
    averaged === 'irregular' &&
      'The times are irregular, so the forecast is of the mean over each step.',
    averaged === 'long' &&
      'The series is long, so the forecast is of the mean over each step; single values scatter more.',
    !averaged &&
      repeated &&
      'Values that share a step were averaged, and the forecast is of that mean.',
    grid.open.length > 1 &&
      'Times of the day or week that never have a value are left out, and do not count as steps.',
    (fitted.length < grid.values.length || grid.used < series.x.length) &&
      `It is fitted to the last ${formatCount(fitted.length)} steps.`,
    gaps > 0 &&
      `${counted(gaps, 'step')} without a value ${gaps === 1 ? 'was' : 'were'} passed over.`,
  ];
  return notes.filter((note) => note !== false);
}

/** The forecast of a series over time, or why it has none. `points` bounds `recent`. */
export function forecastOf(
  series: Series,
  stats: Stats,
  timezone: string,
  points: number,
  chosenHorizon?: number,
  onlyIfSeasonal = false,
): Pick<SeriesModels, 'forecast' | 'notForecast' | 'skipped'> {
  const timeline = timelineOf(series);
  if (typeof timeline === 'string') return { forecast: null, notForecast: timeline };
  const { grid, scale, period } = timeline;
  if (onlyIfSeasonal && period === null) {
    const notForecast = 'it has no season, and lies beyond --max-modelled';
    return { forecast: null, notForecast, skipped: ['forecast'] };
  }
  const steps = Math.max(FITTED_STEPS, FITTED_SEASONS * (period ?? 0));
  const fitted = mapped(latest(grid.values, steps), (value) => value * scale);
  const [least, greatest] = rangeOf(fitted);
  if (least === greatest) {
    return { forecast: null, notForecast: 'its latest values are all the same' };
  }
  const usualHorizon = Math.max(MIN_HORIZON, period ?? 0);
  const horizon = chosenHorizon ?? usualHorizon;
  // A column that comes down to 0 and never goes below, such as rainfall, has its floor there.
  const floor = stats.min === 0 ? 0 : -Infinity;
  const periods = periodsOf(timeline);
  const history = likelierHistory(fitted, periods);
  const { predictions, holdOut: trial } = combinedForecast(history, periods, {
    horizon,
    // Not the chosen horizon, which would then change the forecast of the first steps.
    heldOut: usualHorizon,
    floor,
  });
  const [values, lower, upper] = (['value', 'lower', 'upper'] as const).map((field) =>
    predictions.map((prediction) => Math.max(floor, prediction[field] / scale)),
  );
  const seasons = seasonSizes(history, periods).map((size) => ({
    ...size,
    peakToTrough: size.peakToTrough / scale,
  }));
  if (![...lower, ...upper].every(Number.isFinite)) {
    return { forecast: null, notForecast: 'its values swing too wildly for an interval' };
  }
  const notes = notesOn(timeline, series, fitted);
  if (predictions.some((prediction) => prediction.lower < floor)) {
    notes.push('No value is negative, so the forecast and its interval stop at 0.');
  }
  if (history.multiplicative && upper[horizon - 1] > 1000 * lower[horizon - 1]) {
    notes.push('The interval spans more than a factor of 1,000, so the forecast says little.');
  }
  const beatsNaive = trial && trial.error < (1 - MIN_GAIN) * trial.naiveError;
  if (beatsNaive === false) {
    const repeated = period === null ? 'value' : 'season';
    notes.unshift(`On held-out steps, this forecast did not beat repeating the last ${repeated}.`);
  }
  const holdOut = trial && {
    ...trial,
    error: trial.error / scale,
    naiveError: trial.naiveError / scale,
  };

  const timeAt = stepTimes(series.x, grid.step, timezone);
  const shown = Math.min(
    3 * Math.max(horizon, usualHorizon),
    MAX_RECENT,
    points,
    grid.values.length,
  );
  const offsets = openOffsets(grid.open, 0, -1, shown).reverse();
  const recent = Array.from(grid.values.subarray(-shown));
  return {
    forecast: {
      method: methodOf(history, period !== null),
      step: grid.step,
      period,
      seasons,
      times: openOffsets(grid.open, 1, 1, horizon).map(timeAt),
      ...{ values, lower, upper, holdOut, beatsNaive },
      recent: {
        x: offsets.filter((_, i) => !Number.isNaN(recent[i])).map(timeAt),
        y: recent.filter((value) => !Number.isNaN(value)),
      },
      notes,
    },
  };
}
