// How the level of a series moves: as a line, from turn to turn, and as a moving mean.
import { courseOf } from '../../stats/course/course.js';
import { parseWindow, smoothingOf } from '../../stats/series/smoothing.js';
import { trendOf } from '../../stats/series/trend.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { longestSeasonOf, repeatLengthOf, seasonSecondsOf } from './season-of.js';

export const analyzeTrend: SeriesAnalyzer = (context) => {
  const { series, stats, points, found, axis, isUnordered } = context;
  if (isUnordered) return { trend: null };
  const trend = trendOf(series, stats, points, longestSeasonOf(found));
  // Over a numeric axis, the series' own `curve` is chosen from more forms.
  return { trend: trend && axis.kind === 'number' ? { ...trend, curve: null } : trend };
};

export const analyzeCourse: SeriesAnalyzer = ({ series, stats, isUnordered, found }) => {
  if (isUnordered) return {};
  return { course: courseOf(series, stats.variance ?? NaN, repeatLengthOf(found)) };
};

export const analyzeSmoothing: SeriesAnalyzer = ({ series, axis, settings, points, found }) => {
  const window = settings.window ? parseWindow(settings.window) : undefined;
  // A window that is a time means nothing in a table without times.
  const usable = axis.kind === 'time' || window?.of === 'rows' ? window : undefined;
  return { smoothing: smoothingOf(series, points, usable, seasonSecondsOf(found)) };
};
