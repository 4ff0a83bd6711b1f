import { baselineOf, type Baseline } from '../../stats/baseline/baseline.js';
import type { SeriesContext } from '../context/series-context.js';
import { seasonSecondsOf } from './season-of.js';

/** Changes and events are judged against the same baseline, which takes a pass over the series. */
const baselines = new WeakMap<SeriesContext, Baseline>();

export function seriesBaselineOf(context: SeriesContext): Baseline {
  const { series, axis, found } = context;
  const baseline =
    baselines.get(context) ??
    baselineOf(series.x, series.y, axis.kind === 'time', seasonSecondsOf(found));
  baselines.set(context, baseline);
  return baseline;
}
