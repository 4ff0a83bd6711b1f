import { CALENDAR, seasonPeaksOf } from '../../stats/baseline/season-peaks.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { wallClockIn } from '../structure/wall-clock.js';
import { calendarSeasonOf, seasonsOf } from './season-of.js';
import { seriesBaselineOf } from './series-baseline.js';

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
