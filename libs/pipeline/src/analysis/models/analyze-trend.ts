import { trendOf } from '../../stats/series/trend.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { longestSeasonOf } from './season-of.js';

export const analyzeTrend: SeriesAnalyzer = ({
  series,
  stats,
  points,
  found,
  axis,
  isUnordered,
}) => {
  if (isUnordered) return { trend: null };
  const trend = trendOf(series, stats, points, longestSeasonOf(found));
  // Over a numeric axis, the series' own `curve` is chosen from more forms.
  return { trend: trend && axis.kind === 'number' ? { ...trend, curve: null } : trend };
};
