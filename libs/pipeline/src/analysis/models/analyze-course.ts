import { courseOf } from '../../stats/course/course.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { longestSeasonOf } from './season-of.js';

export const analyzeCourse: SeriesAnalyzer = ({ series, stats, isUnordered, found }) => {
  if (isUnordered) return {};
  const season = (longestSeasonOf(found) ?? found.cycle)?.length ?? 0;
  return { course: courseOf(series, stats.variance ?? NaN, season) };
};
