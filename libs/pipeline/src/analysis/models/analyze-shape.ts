// The shape of a measure over a numeric axis: its curve and its peaks.
import { bestCurveOf } from '../../stats/curves/best-curve.js';
import { peaksOf } from '../../stats/curves/peaks.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { countsSteps } from './counts-steps.js';

/** More could not be told apart in a chart. */
const MAX_PEAKS = 30;

export const analyzeCurve: SeriesAnalyzer = ({ series, axis, isUnordered, points }) =>
  axis.kind === 'number' && !isUnordered ? { curve: bestCurveOf(series.x, series.y, points) } : {};

export const analyzePeaks: SeriesAnalyzer = (context) => {
  const { series, axis, isUnordered } = context;
  if (axis.kind !== 'number' || isUnordered || countsSteps(axis)) return {};
  const all = peaksOf(series.x, series.y);
  const listed = new Set(all.toSorted((a, b) => b.prominence - a.prominence).slice(0, MAX_PEAKS));
  const peaks = all
    .filter((peak) => listed.has(peak))
    .map(({ index, ...peak }) => ({ row: context.rowOf(index), ...peak }));
  return { peaks, peakCount: all.length };
};
