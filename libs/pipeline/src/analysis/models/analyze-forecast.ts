import { isNumeric } from '../../core/profile/table.js';
import { forecastOf } from '../../stats/forecast/forecast.js';
import type { SeriesAnalyzer } from '../context/series-context.js';

export const analyzeForecast: SeriesAnalyzer = (context) => {
  const { series, stats, axis, isUnordered, column, settings, points } = context;
  if (axis.kind !== 'time' || isUnordered || !isNumeric(column)) return { forecast: null };
  return forecastOf(series, stats, settings.timezone ?? 'UTC', points, settings.horizon);
};
