import type { ColumnAnalysis, Quantiles, Stats } from '../../core/profile/analysis.js';
import { isPlottable } from '../../core/profile/table.js';
import { logMomentsOf } from '../../stats/descriptive/log-moments.js';
import { closeUpOf } from '../../stats/descriptive/close-up.js';
import { histogramOf } from '../../stats/descriptive/histogram.js';
import { momentsOf } from '../../stats/descriptive/moments.js';
import { normalityOf } from '../../stats/descriptive/normality.js';
import { outliersOf, type LinesOf } from '../../stats/descriptive/outliers.js';
import { FIT_SAMPLE, fitSampleName, fitSampleOf } from '../../stats/arrays/sample.js';
import {
  firstAbove,
  firstAtLeast,
  medianAbsoluteDeviation,
  quantile,
  tiesOf,
} from '../../stats/arrays/sorted.js';
import { shareArray } from '../../store/shared-array.js';
import { readSourceLinesAt } from '../../store/stored-columns.js';
import type { ColumnContext, ColumnAdditions } from '../context/context.js';
import { reasonNotToModel } from './not-modelled.js';

/** Enough for a smooth quantile plot; odd, so that the median is one of them. */
const MAX_QUANTILES = 101;

/** Values with their plotting positions (rank − ½) / n: all, or some at even steps of the logit. */
function quantilesOf(sorted: Float64Array, points: number): Quantiles {
  const n = sorted.length;
  const reach = Math.log(2 * n - 1);
  const ranks = new Set<number>();
  for (let i = 0; i < Math.min(n, points); i++) {
    const logit = reach * ((2 * i) / (points - 1) - 1);
    ranks.add(n <= points ? i : Math.floor(n / (1 + Math.exp(-logit))));
  }
  return {
    probabilities: Array.from(ranks, (rank) => (rank + 0.5) / n),
    values: Array.from(ranks, (rank) => sorted[rank]),
  };
}

/** `sorted` holds the values that are present, of which there is at least one. */
export function statsOf(
  values: Float64Array,
  sorted: Float64Array,
  linesOf: LinesOf,
  ties = tiesOf(sorted),
): Stats {
  const [min, max] = [sorted[0], sorted[sorted.length - 1]];
  const moments = momentsOf(values, sorted.length, min, max);
  const [p1, p5, q1, median, q3, p95, p99] = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99].map(
    (probability) => quantile(sorted, probability),
  );
  const negatives = firstAtLeast(sorted, 0);
  return {
    min,
    max,
    ...moments,
    ...{ p1, p5, q1, median, q3, p95, p99 },
    iqr: Math.min(q3 - q1, Number.MAX_VALUE),
    mad: medianAbsoluteDeviation(sorted, median),
    distinct: ties.distinct,
    zeros: firstAbove(sorted, 0) - negatives,
    negatives,
    outliers: outliersOf(values, sorted, { q1, q3 }, linesOf),
  };
}

/** `values` has one entry a row, NaN where there is none; `sorted` has the others in order. */
export function statisticsOf(
  values: Float64Array,
  sorted: Float64Array,
  points: number,
  linesOf: LinesOf,
): ColumnAnalysis {
  if (sorted.length === 0) {
    return { stats: null, histogram: null, normality: null, quantiles: null, closeUp: null };
  }
  const ties = tiesOf(sorted);
  const stats = statsOf(values, sorted, linesOf, ties);
  const histogram = histogramOf(sorted, stats.iqr);
  return {
    stats,
    histogram,
    normality: normalityOf(sorted, stats, ties),
    quantiles: quantilesOf(sorted, Math.min(points, MAX_QUANTILES)),
    closeUp: closeUpOf(sorted, stats, histogram, ties.leastGap),
  };
}

export function analyzeStatistics(context: ColumnContext): ColumnAdditions {
  const { column, index } = context;
  if (!isPlottable(column)) return {};
  const { workspace, budget } = context.table;
  const [values, sorted] = [context.values(), context.sorted()];
  const found = statisticsOf(values, sorted, budget.points, (rows) =>
    readSourceLinesAt(workspace.folder, rows),
  );
  const notModelled = reasonNotToModel(column, found.stats, values);
  if (column.type !== 'datetime') {
    found.logMoments = sorted[0] > 0 ? logMomentsOf(sorted) : null;
    // For the fits in the next stage, which then need not sort the column again.
    if (sorted.length > FIT_SAMPLE && !notModelled)
      shareArray(workspace, fitSampleName(index), fitSampleOf(sorted));
  }
  return { ...found, notModelled };
}
