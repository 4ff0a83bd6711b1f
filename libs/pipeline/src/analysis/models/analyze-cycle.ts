import { cycleOf } from '../../stats/course/cycle.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { seasonsOf } from './season-of.js';

/** A weaker season may be a side effect of a cycle that is no whole number of steps long. */
const MIN_SEASON_STRENGTH = 0.3;

export const analyzeCycle: SeriesAnalyzer = ({ series, stats, isUnordered, found }) => {
  const hasSeason = seasonsOf(found).some(({ strength = 1 }) => strength >= MIN_SEASON_STRENGTH);
  return isUnordered || hasSeason ? {} : { cycle: cycleOf(series, stats.variance ?? NaN) };
};
