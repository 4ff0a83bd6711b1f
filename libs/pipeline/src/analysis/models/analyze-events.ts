import type { SensorEvent } from '../../core/profile/changes.js';
import { withoutDuplicates } from '../../stats/events/beside-changes.js';
import { eventsOf } from '../../stats/events/events.js';
import type { SeriesAnalyzer } from '../context/series-context.js';
import { countsSteps } from './counts-steps.js';
import { seriesBaselineOf } from './series-baseline.js';

/** More could not be told apart in a chart. */
const MAX_EVENTS_PER_KIND = 20;

/** Ranks events of one kind. */
function weightOf({ kind, rows, value, usual = 0 }: SensorEvent): number {
  return kind === 'spike' ? Math.abs(value - usual) : rows;
}

/** Also gives `changes` anew, without those that are only the ends of an unusual stretch. */
export const analyzeEvents: SeriesAnalyzer = (context) => {
  const { series, stats, axis, isUnordered, found } = context;
  if (isUnordered || (axis.kind === 'number' && !countsSteps(axis))) return {};
  const { x, y } = series;
  const placed = eventsOf(y, stats, () => seriesBaselineOf(context)).map(
    ({ kind, first, last, rows, ...figures }) => ({
      kind,
      row: context.rowOf(first),
      rows,
      x: x[first],
      endX: x[last],
      ...figures,
    }),
  );
  const { changes, events: all } = withoutDuplicates(
    { changes: found.changes ?? [], events: placed },
    x,
  );
  const taken = { unusual: 0, spike: 0, stuck: 0, clipped: 0, dropout: 0 };
  const events = all
    .toSorted((a, b) => weightOf(b) - weightOf(a))
    .filter(({ kind }) => taken[kind]++ < MAX_EVENTS_PER_KIND)
    .sort((a, b) => a.x - b.x);
  return { ...(found.changes && { changes }), events, eventCount: all.length };
};
