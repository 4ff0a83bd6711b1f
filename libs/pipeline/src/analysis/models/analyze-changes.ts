import { changesOf } from '../../stats/changes/changes.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { countsSteps } from './counts-steps.js';
import { seasonSecondsOf } from './season-of.js';
import { seriesBaselineOf } from './series-baseline.js';

/** In fewer seasons, a change cannot be told from the way that one season differs from the next. */
const MIN_SEASONS = 3;

export const analyzeChanges: SeriesAnalyzer = (context) => {
  const { series, axis, isUnordered, found } = context;
  if (isUnordered) return {};
  // The flanks of a peak and the bends of a curve are its shape.
  if (found.peaks?.length || (found.curve && !countsSteps(axis))) return { changes: [] };
  const season = seasonSecondsOf(found);
  const period = season && axis.step ? Math.round(season / axis.step) : null;
  if (period && series.y.length < MIN_SEASONS * period) return { changes: [] };
  const all = changesOf(series.x, series.y, period, () => seriesBaselineOf(context));
  const changes = all.map(({ index, ...change }) => ({
    row: context.rowOf(index),
    x: series.x[index],
    ...change,
  }));
  return { changes };
};
