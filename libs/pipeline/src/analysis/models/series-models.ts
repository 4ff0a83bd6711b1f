// Runs the analyzers of series on a measure: on each series alone, in order of the axis.
import type { Stats } from '../../core/profile/analysis.js';
import type { Course } from '../../core/profile/course.js';
import { LEADERS } from '../../core/profile/records.js';
import { MANY_SERIES, type KeyedSeries, type SeriesModels } from '../../core/profile/series.js';
import { radixSort } from '../../stats/arrays/radix-sort.js';
import { meanOf, varianceOf } from '../../stats/arrays/reductions.js';
import { courseOf } from '../../stats/course/course.js';
import { meanSeriesOf } from '../../stats/course/mean-series.js';
import type { Series } from '../../stats/series/series.js';
import type { ColumnAdditions, ColumnContext } from '../context/context.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import type { OrderedSeries } from '../context/series-reader.js';
import { statsOf } from '../statistics/analyze-column.js';
import { isWholeName } from '../structure/column-names.js';
import { analyzeChanges } from './analyze-changes.js';
import { analyzeEvents } from './analyze-events.js';
import { analyzeCourse, analyzeSmoothing, analyzeTrend } from './analyze-level.js';
import {
  analyzeForecast,
  analyzeYear,
  analyzeSeasonPeaks,
  analyzeCycle,
} from './analyze-seasons.js';
import { analyzeCurve, analyzePeaks } from './analyze-shape.js';
import { modelAnalyzer } from './model-analyzer.js';
import { longestSeasonOf } from './season-of.js';

/** Called for each series of each measure, in this order. The forecast finds the season for the others. */
const SERIES_ANALYZERS: SeriesAnalyzer[] = [
  analyzeForecast,
  analyzeYear,
  analyzeSeasonPeaks,
  analyzeCycle,
  analyzeTrend,
  analyzeCourse,
  analyzeSmoothing,
  analyzeCurve,
  analyzePeaks,
  analyzeChanges,
  analyzeEvents,
];

const NO_MODELS = { trend: null, smoothing: null, forecast: null };
/** The series of a column share the points of this many curves, but keep enough to show a shape. */
const CURVES_PER_COLUMN = 4;
const MIN_POINTS = 12;
/** Fewer series are compared in a grouping. */
const MIN_RANKED = 21;

export function ownStats(values: Float64Array): Stats {
  const stats = statsOf(values, radixSort(values.slice()), (rows) => rows);
  // The column's statistics list the extreme values, with their true rows.
  return { ...stats, outliers: { ...stats.outliers, extreme: [] } };
}

/** Undefined for a few series, which are better reported one by one. */
export function meanCourseOf(all: Series[], season = 0): Course | null | undefined {
  const mean = all.length >= MANY_SERIES && meanSeriesOf(all);
  return mean ? courseOf({ against: null, ...mean }, varianceOf(mean.y), season) : undefined;
}

function rankingOf(all: OrderedSeries[]): ColumnAdditions['ranking'] {
  if (all.length < MIN_RANKED) return undefined;
  const ranked = all
    .filter(({ key }) => !key.some(isWholeName))
    .map(({ key, series }) => ({ record: key.join(' / '), value: meanOf(series.y) }))
    .sort((a, b) => b.value - a.value);
  return { highest: ranked.slice(0, LEADERS), lowest: ranked.at(-1) };
}

/** Totals and the longest, `limit` in all, in their order. */
function longest(all: OrderedSeries[], limit: number): OrderedSeries[] {
  const lengthOf = ({ key, series }: OrderedSeries): number =>
    key.some(isWholeName) ? Number.MAX_VALUE : series.y.length;
  const byLength = all.toSorted((a, b) => lengthOf(b) - lengthOf(a));
  const chosen = new Set(byLength.slice(0, limit));
  return all.filter((series) => chosen.has(series));
}

function seriesModelsOf(context: ColumnContext, columnStats: Stats): ColumnAdditions {
  const { column, table, isFullyModelled } = context;
  const { axis, isUnordered = false, series: keys } = table.structure;
  // Records in no order get only a moving mean, which only their MATLAB script draws.
  if (isUnordered && !isFullyModelled) return { ...NO_MODELS, skipped: ['smoothing'] };
  const { settings } = table.workspace;
  const { timezone } = table.profile.dialect;
  const isComplete = column.count === table.profile.rows;
  const shared = { axis, isUnordered, column, settings, timezone, isFullyModelled, isComplete };
  const modelsOf = (one: OrderedSeries, stats: Stats, points: number): SeriesModels => {
    if (stats.min === stats.max) return NO_MODELS;
    const given = { ...shared, ...one, stats, points, found: {} };
    for (const analyze of SERIES_ANALYZERS) Object.assign(given.found, analyze(given));
    return given.found;
  };

  const all = context.series().filter(({ series }) => series.y.length > 0);
  const chosen = longest(all, table.budget.series);
  if (chosen.length === 0) return NO_MODELS;
  if (keys.length === 0) {
    const { y } = chosen[0].series;
    return modelsOf(
      chosen[0],
      y.length === column.count ? columnStats : ownStats(y),
      table.budget.points,
    );
  }
  const share = Math.floor((CURVES_PER_COLUMN * table.budget.points) / chosen.length);
  const points = Math.max(MIN_POINTS, Math.min(table.budget.points, share));
  const series = chosen.map((one): KeyedSeries => {
    const stats = ownStats(one.series.y);
    return { key: one.key, count: one.series.y.length, stats, ...modelsOf(one, stats, points) };
  });
  const season = Math.max(...series.map((models) => longestSeasonOf(models)?.length ?? 0));
  const meanCourse = meanCourseOf(
    all.map((one) => one.series),
    season,
  );
  return {
    ...NO_MODELS,
    series,
    meanCourse,
    ranking: series.some(({ trend }) => trend) ? rankingOf(all) : undefined,
  };
}

export const analyzeSeries = modelAnalyzer(NO_MODELS, (context, stats) => {
  const found = seriesModelsOf(context, stats);
  const all = [context.column, found, ...(found.series ?? [])];
  const skipped = [...new Set(all.flatMap((models) => models.skipped ?? []))];
  return skipped.length > 0 ? { ...found, skipped } : found;
});
