// The usual distance between the rows of a series, and the holes where it is exceeded.
import { commonestFirst } from '../../core/lists/grouped-by.js';
import type { Axis, Gap, Sampling } from '../../core/profile/structure.js';
import { DAY, HOUR } from '../../core/text/times.js';
import type { RowOrder } from '../../stats/series/series.js';
import { withoutHolidays, withoutSlowerStretches } from './expected-holes.js';

/** The mean month of the Gregorian calendar. */
export const MONTH = 2_629_746;
export const WEEK = 7 * DAY;
/** Enough distances to know the usual one. A prime stride keeps clear of daily and weekly patterns. */
const SAMPLE = 2000;
const STRIDES = [1, 11, 101, 1009];
/** Times allow for February and for jitter; numbers for rounding. */
const TOLERANCE = { time: 0.1, number: 0.05, row: 0 };
/** Working days with holidays have about 77% of usual steps; random times about 7%. */
const MIN_USUAL_SHARE = 0.7;
/** Sorted measurements pass these three by chance once in fifty tables of eight rows, and hardly ever in longer ones. */
const MAX_STEP_RATIO = 2.01; // Even steps that were rounded are one or two units long.
const MIN_STEADY_SHARE = 0.8;
const MIN_STEP_RATIOS = 6;
/** Among a million random times, the longest wait is about 20 times the median. */
const MIN_IRREGULAR_GAP = 20;
const MIN_IRREGULAR_GAP_SHARE = 0.05;
/** A closure recurs in nearly every week; holidays lengthen some. A night recurs on five days of seven, one of them a Friday. */
const MIN_RECURRENCE: [cycle: number, share: number][] = [
  [WEEK, 0.7],
  [DAY, 0.5],
];
/** The commonest holes that are tested for recurrence. */
const MAX_PATTERNS = 8;

export interface Spacing {
  step: number | null;
  median: number;
}

function sampledDistances(positions: Float64Array, { rows, series }: RowOrder): number[] {
  const stride = STRIDES.findLast((size) => size * SAMPLE <= positions.length) ?? 1;
  const distances: number[] = [];
  for (const { start, end } of series) {
    for (let i = start + 1; i < end; i += stride) {
      const distance = positions[rows ? rows[i] : i] - positions[rows ? rows[i - 1] : i - 1];
      if (distance > 0 && distance < Infinity) distances.push(distance);
    }
  }
  return distances;
}

export function spacingOf(positions: Float64Array, order: RowOrder, kind: Axis['kind']): Spacing {
  const distances = Float64Array.from(sampledDistances(positions, order)).sort();
  if (distances.length === 0) return { step: null, median: Infinity };
  const median = distances[(distances.length - 1) >> 1];
  const months = kind === 'time' ? Math.round(median / MONTH) : 0;
  const isMonthly = months > 0 && Math.abs(median - months * MONTH) < 3 * DAY;
  // Four weeks are not a month, though February is four weeks.
  const isWeeks = median % WEEK === 0 && distances[Math.floor(0.75 * distances.length)] === median;
  const unit = isMonthly && !isWeeks ? months * MONTH : median;
  const near = (distance: number, steps: number): boolean =>
    Math.abs(distance / unit - steps) <= TOLERANCE[kind];
  const usual = distances.filter((distance) => near(distance, 1));
  const onGrid = distances.filter((distance) => near(distance, Math.round(distance / unit) || 1));
  const share = usual.length / distances.length;
  const isRegular =
    share >= MIN_USUAL_SHARE || (share >= 0.5 && onGrid.length === distances.length);
  if (!isRegular) return { step: null, median };
  if (Number.isInteger(unit)) return { step: unit, median };
  // The mean evens out the rounding of the positions.
  const mean = usual.reduce((sum, distance) => sum + distance / usual.length, 0);
  return { step: +mean.toPrecision(6), median };
}

/**
 * Whether each step is about as long as the one before, as in a logarithmic sweep or with a clock that
 * jitters. Of the steps between sorted measurements, only a third are.
 */
export function hasSteadySteps(positions: Float64Array, order: RowOrder): boolean {
  const distances = sampledDistances(positions, order);
  const ratios = distances.slice(1).map((distance, at) => distance / distances[at]);
  const steady = ratios.filter((ratio) => ratio <= MAX_STEP_RATIO && ratio >= 1 / MAX_STEP_RATIO);
  return ratios.length >= MIN_STEP_RATIOS && steady.length >= MIN_STEADY_SHARE * ratios.length;
}

function phaseOf(time: number, cycle: number): number {
  return ((time % cycle) + cycle) % cycle;
}

/** Leaves out the holes that come back in nearly each of the `covered / cycle` cycles. */
function withoutRecurring(holes: Gap[], cycle: number, minCount: number): Gap[] {
  const short = holes.filter(({ from, to }) => to - from < cycle);
  const patterns = commonestFirst(short, ({ from, to }) => `${phaseOf(from, cycle)} ${to - from}`);
  for (const [pattern] of patterns.slice(0, MAX_PATTERNS)) {
    // Daylight saving moves either end of a night or a weekend by an hour.
    const slack = pattern.to - pattern.from > 6 * HOUR ? HOUR : 0;
    const others = holes.filter(
      ({ from, to }) =>
        phaseOf(from - pattern.from + slack, cycle) > 2 * slack ||
        Math.abs(to - from - (pattern.to - pattern.from)) > slack,
    );
    if (holes.length - others.length >= minCount) holes = others;
  }
  return holes;
}

/** In order of their rows. Weekends and nights that always recur are no gaps. */
export function gapsOf(
  positions: Float64Array,
  { rows, series }: RowOrder,
  { kind, start: first, end: last }: Pick<Axis, 'kind' | 'start' | 'end'>,
  { step, median }: Spacing,
): { gaps: Gap[]; sampling?: Sampling } {
  if (step === null && kind !== 'time') return { gaps: [] };
  const sampling: Sampling = {};
  const limit = step
    ? 1.5 * step
    : Math.max(MIN_IRREGULAR_GAP * median, MIN_IRREGULAR_GAP_SHARE * (last - first));
  const gaps = series.flatMap(({ key, start, end }) => {
    let holes: Gap[] = [];
    let [earliest, from] = [NaN, NaN];
    for (let i = start; i < end; i++) {
      const row = rows ? rows[i] : i;
      const to = positions[row];
      if (to !== to) continue;
      if (to - from > limit)
        holes.push(key.length > 0 ? { row, from, to, key } : { row, from, to });
      if (from !== from) earliest = to;
      from = to;
    }
    const even = withoutSlowerStretches(holes);
    if (even.slower && step) sampling.slower ??= even.slower;
    holes = even.holes;
    if (kind !== 'time') return holes;
    const closed = holes.reduce((sum, { from, to }) => sum + (to - from > WEEK ? to - from : 0), 0);
    for (const [cycle, share] of MIN_RECURRENCE) {
      const cycles = Math.floor((from - earliest - closed) / cycle);
      holes = withoutRecurring(holes, cycle, Math.max(2, share * cycles));
    }
    const lacksWeekends = step === DAY && holes.length < even.holes.length;
    const left = lacksWeekends ? withoutHolidays(holes, from - earliest - closed) : holes;
    if (left.length < holes.length)
      sampling.holidays = Math.max(sampling.holidays ?? 0, holes.length - left.length);
    return left;
  });
  gaps.sort((a, b) => a.row - b.row);
  return Object.keys(sampling).length > 0 ? { gaps, sampling } : { gaps };
}
