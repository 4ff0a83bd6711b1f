// What repeats in a series. The forecast finds the season, and the others build on it.
import { isNumeric } from '../../core/profile/table.js';
import { YEAR } from '../../core/text/times.js';
import { CALENDAR, seasonPeaksOf } from '../../stats/baseline/season-peaks.js';
import { cycleOf } from '../../stats/course/cycle.js';
import { yearlyCycleOf } from '../../stats/course/yearly-cycle.js';
import { forecastOf } from '../../stats/forecast/forecast.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { wallClockIn } from '../structure/wall-clock.js';
import { calendarSeasonOf, seasonSecondsOf, seasonsOf } from './season-of.js';
import { seriesBaselineOf } from './series-baseline.js';

/** A weaker season may be a side effect of a cycle that is no whole number of steps long. */
const MIN_SEASON_STRENGTH = 0.3;

export const analyzeForecast: SeriesAnalyzer = (context) => {
  const { series, stats, axis, isUnordered, column, settings, points } = context;
  if (axis.kind !== 'time' || isUnordered || !isNumeric(column)) return { forecast: null };
  // Of a forecast, findings use only the season, and the step of a column that is blank in between.
  const onlyIfSeasonal = !context.isFullyModelled && context.isComplete;
  const { timezone = 'UTC', horizon } = settings;
  return forecastOf(series, stats, timezone, points, horizon, onlyIfSeasonal);
};

/** The forecast follows the seasons within its horizon. A series with a day and a week may have a year too. */
export const analyzeYear: SeriesAnalyzer = ({ series, stats, axis, isUnordered, found }) => {
  if (axis.kind !== 'time' || isUnordered || (seasonSecondsOf(found) ?? 0) > YEAR / 2) return {};
  return { yearlyCycle: yearlyCycleOf(series, stats.variance ?? NaN) };
};

export const analyzeSeasonPeaks: SeriesAnalyzer = (context) => {
  const { series, timezone, found } = context;
  const seasons = seasonsOf(found).flatMap(({ length }) => calendarSeasonOf(length) ?? []);
  if (seasons.length === 0) return {};
  const { bins } = seriesBaselineOf(context);
  const { shownAt } = wallClockIn(timezone);
  // Where the bins are too wide to tell the phases apart, as many of the latest values stand in.
  const latest = { x: series.x.subarray(-bins.x.length), y: series.y.subarray(-bins.x.length) };
  const peaks = seasons.map((season) => {
    const points = bins.width <= CALENDAR[season].phase ? bins : latest;
    return [season, seasonPeaksOf(points, season, shownAt)] as const;
  });
  return { seasonPeaks: Object.fromEntries(peaks) };
};

export const analyzeCycle: SeriesAnalyzer = ({ series, stats, isUnordered, found }) => {
  const hasSeason = seasonsOf(found).some(({ strength = 1 }) => strength >= MIN_SEASON_STRENGTH);
  return isUnordered || hasSeason ? {} : { cycle: cycleOf(series, stats.variance ?? NaN) };
};
