import { courseOf } from '../../stats/course/course.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { repeatLengthOf } from './season-of.js';

export const analyzeCourse: SeriesAnalyzer = ({ series, stats, isUnordered, found }) => {
  if (isUnordered) return {};
  return { course: courseOf(series, stats.variance ?? NaN, repeatLengthOf(found)) };
};
