// The baseline of a series, or what is usual for it: its seasons, and its level without them. Both are medians, so that
// what is unusual does not become part of them.
import type { SeasonName } from '../../core/profile/changes.js';
import { DAY } from '../../core/text/times.js';
import { medianStepOf } from '../arrays/median.js';
import { binsOf, type Bins } from './bins.js';
import { levelOf } from './level.js';
import { seasonEffectsOf } from './season-effects.js';

interface Candidate {
  name: SeasonName;
  /** On the axis. */
  length: number;
  /** More phases would leave too few values in each, or show nothing more. */
  maxPhases: number;
}

/** A day in steps of five minutes, a week in half hours, and a year in weeks. */
const CALENDAR: Candidate[] = [
  { name: 'day', length: DAY, maxPhases: 288 },
  { name: 'week', length: 7 * DAY, maxPhases: 336 },
  { name: 'year', length: 365.2425 * DAY, maxPhases: 52 },
];
/** Two cycles, less a little, since the last value lies a step before the end of its cycle. */
const MIN_CYCLES = 1.9;
/** Chance alone makes the cycles agree on a shape of fewer phases. */
const MIN_PHASES = 4;
/** A period this close to one of the calendar is that one: 52 weeks are a year. */
const SAME_LENGTH_SHARE = 0.02;

export interface Baseline {
  bins: Bins;
  /** What all seasons add to each bin. */
  seasonal: Float64Array;
  /** The slow level of each bin, without the seasons. */
  level: Float64Array;
  /** The seasons found, the shortest first. */
  seasons: Pick<Candidate, 'name' | 'length'>[];
}

function candidatesFor(isTime: boolean, period: number | null): Candidate[] {
  const calendar = isTime ? CALENDAR : [];
  if (!period || calendar.some(({ length }) => Math.abs(period / length - 1) < SAME_LENGTH_SHARE))
    return calendar;
  const own: Candidate = { name: 'cycle', length: period, maxPhases: CALENDAR[0].maxPhases };
  return [...calendar, own].sort((a, b) => a.length - b.length);
}

/**
 * `x` is in Unix seconds if `isTime`, and the day, the week and the year are then tried. `period` is
 * the length on the axis of another season to try.
 */
export function baselineOf(
  x: Float64Array,
  y: Float64Array,
  isTime: boolean,
  period: number | null = null,
): Baseline {
  const bins = binsOf(x, y, isTime);
  const span = bins.x[bins.x.length - 1] - bins.x[0];
  const step = medianStepOf(bins.x);
  const rest = bins.y.slice();
  const seasonal = new Float64Array(rest.length);
  const seasons: Baseline['seasons'] = [];
  for (const { name, length, maxPhases } of candidatesFor(isTime, period)) {
    const phases = Math.min(maxPhases, Math.round(length / step));
    if (span < MIN_CYCLES * length || !(phases >= MIN_PHASES)) continue;
    const effects = seasonEffectsOf(bins.x, rest, length, phases);
    if (!effects) continue;
    seasons.push({ name, length });
    for (let i = 0; i < rest.length; i++) {
      rest[i] -= effects[i];
      seasonal[i] += effects[i];
    }
  }
  return { bins, seasonal, level: levelOf(rest), seasons };
}
