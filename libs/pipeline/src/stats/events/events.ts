// Finds the events of a series: the faults of a sensor, and unusual stretches. Each episode is reported
// once, by the kind that says most about it.
import type { Stats } from '../../core/profile/analysis.js';
import { sampledIndexes } from '../arrays/sample.js';
import type { Baseline } from '../baseline/baseline.js';
import { clippingsOf } from './clipping.js';
import { dropoutsOf } from './dropouts.js';
import { resolutionOf, scan, type Run, type SeriesEvent } from './scan.js';
import { spikeLimitOf, spikesAt } from './spikes.js';
import { stuckAmong } from './stuck.js';
import { unusualIn, type Episode } from './unusual.js';

/** Fewer values show no pattern for a fault to break. */
const MIN_LENGTH = 20;
/** The noise is measured at this many places, which puts 25 beyond its 99th percentile. */
const SAMPLE = 2500;
/** A fault that accounts for this share of an unusual stretch is what happened there. */
const MIN_EXPLAINED_SHARE = 0.5;

type Summary = Pick<Stats, 'min' | 'max' | 'zeros'>;

function faultsOf(
  y: Float64Array,
  { min, max, zeros }: Summary,
  sample: Uint32Array,
  resolution: number,
): SeriesEvent[] {
  const limit = spikeLimitOf(y, sample, resolution);
  const { jumps, runs } = scan(y, limit / 2);
  const eventOf = (kind: SeriesEvent['kind'], { start, length }: Run): SeriesEvent => ({
    kind,
    first: start,
    last: start + length - 1,
    rows: length,
    value: y[start],
  });
  const repeated = [...clippingsOf(y, sample, min, max), ...dropoutsOf(y, sample, zeros)];
  const isOther = (index: number): boolean => repeated.every(({ value }) => value !== y[index]);
  const otherRuns = runs.filter(({ start }) => isOther(start));
  const otherJumps = jumps.filter((index) => isOther(index) && isOther(index - 1));
  return [
    ...repeated,
    ...stuckAmong(y, otherRuns, resolution, min).map((run) => eventOf('stuck', run)),
    ...spikesAt(y, otherJumps, limit, min).map((run) => ({
      ...eventOf('spike', run),
      usual: y[run.start - 1] / 2 + y[run.start + run.length] / 2,
    })),
  ];
}

/** Whether the values of a fault make up most of an episode's departure. */
function explains(y: Float64Array, fault: SeriesEvent, episode: Episode): boolean {
  if (fault.kind === 'clipped') return false;
  let sum = 0;
  for (let i = Math.max(fault.first, episode.start); i <= fault.last && i < episode.end; i++)
    if (fault.kind !== 'dropout' || y[i] === 0) sum += y[i] - episode.usual;
  const whole = (episode.value - episode.usual) * (episode.end - episode.start);
  return sum / whole >= MIN_EXPLAINED_SHARE;
}

/** In order of their first value. */
export function eventsOf(
  y: Float64Array,
  summary: Summary,
  getBaseline: () => Baseline,
): SeriesEvent[] {
  if (y.length < MIN_LENGTH || !(summary.min < summary.max)) return [];
  const sample = sampledIndexes(y.length, SAMPLE);
  const resolution = resolutionOf(y, sample);
  let events = faultsOf(y, summary, sample, resolution);
  for (const episode of unusualIn(y, getBaseline, resolution)) {
    const { start, end, ...figures } = episode;
    const cause = events.find((fault) => explains(y, fault, episode));
    if (cause?.kind === 'spike') cause.size = episode.size;
    if (cause) continue;
    const isNear = (index: number): boolean => index >= 2 * start - end && index <= 2 * end - start;
    events = events.filter(({ kind, first }) => kind !== 'spike' || !isNear(first));
    events.push({ kind: 'unusual', first: start, last: end - 1, rows: end - start, ...figures });
  }
  return events.sort((a, b) => a.first - b.first);
}
