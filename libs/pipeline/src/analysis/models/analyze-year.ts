import { YEAR } from '../../core/text/times.js';
import { yearlyCycleOf } from '../../stats/course/yearly-cycle.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { seasonSecondsOf } from './season-of.js';

/** The forecast follows the seasons within its horizon. A series with a day and a week may have a year too. */
export const analyzeYear: SeriesAnalyzer = ({ series, stats, axis, isUnordered, found }) => {
  if (axis.kind !== 'time' || isUnordered || (seasonSecondsOf(found) ?? 0) > YEAR / 2) return {};
  return { yearlyCycle: yearlyCycleOf(series, stats.variance ?? NaN) };
};
