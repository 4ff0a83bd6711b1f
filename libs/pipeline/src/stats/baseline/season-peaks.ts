// When in the day, the week or the year a series is highest and lowest.
import type { CalendarSeason, SeasonPeaks } from '../../core/profile/course.js';
import { DAY, HOUR, YEAR } from '../../core/text/times.js';
import { withoutCycleMeans } from './season-effects.js';

interface Calendar {
  length: number;
  /** The length of a phase. */
  phase: number;
  phaseOf(date: Date): number;
}

export const CALENDAR: Record<CalendarSeason, Calendar> = {
  day: { length: DAY, phase: HOUR, phaseOf: (date) => date.getUTCHours() },
  week: { length: 7 * DAY, phase: DAY, phaseOf: (date) => date.getUTCDay() },
  year: { length: YEAR, phase: YEAR / 12, phaseOf: (date) => date.getUTCMonth() },
};

/** `shownAt` gives the time on the clocks of the table's zone. Undefined for under two cycles. */
export function seasonPeaksOf(
  { x, y }: Record<'x' | 'y', Float64Array>,
  season: CalendarSeason,
  shownAt: (instant: number) => number,
): SeasonPeaks | undefined {
  const { length, phase, phaseOf } = CALENDAR[season];
  if (x[x.length - 1] - x[0] < 2 * (length - phase)) return undefined;
  // Half a phase less, so that a cycle of months or days does not hold its first one twice.
  const rest = withoutCycleMeans(x, y, length - phase / 2);
  const groups = new Map<number, { sum: number; count: number }>();
  const date = new Date(0);
  for (let i = 0; i < x.length; i++) {
    date.setTime(1000 * shownAt(x[i]));
    const group = groups.get(phaseOf(date)) ?? { sum: 0, count: 0 };
    group.sum += rest[i];
    if (group.count++ === 0) groups.set(phaseOf(date), group);
  }
  const ranked = [...groups].sort(([, a], [, b]) => b.sum / b.count - a.sum / a.count);
  return ranked.length > 1 ? { high: ranked[0][0], low: ranked[ranked.length - 1][0] } : undefined;
}
