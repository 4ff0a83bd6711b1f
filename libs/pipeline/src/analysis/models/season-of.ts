import type { CalendarSeason } from '../../core/profile/course.js';
import type { SeriesModels } from '../../core/profile/series.js';
import { YEAR } from '../../core/text/times.js';
import { CALENDAR } from '../../stats/baseline/season-peaks.js';
import { secondsIn } from '../../stats/forecast/step.js';
import type { Season } from '../../stats/series/block-means.js';

const WEEKS_IN_A_YEAR = 52;
/** Lets 52 weeks and 365 days count as a year. */
const CALENDAR_TOLERANCE = 0.01;

export interface FoundSeason {
  /** In seconds. */
  length: number;
  /** Results of earlier versions lack these two. */
  strength?: number;
  peakToTrough?: number;
}

export function calendarSeasonOf(seconds: number): CalendarSeason | undefined {
  return (['day', 'week', 'year'] as const).find(
    (season) => Math.abs(seconds / CALENDAR[season].length - 1) < CALENDAR_TOLERANCE,
  );
}

/** Those that the forecast follows, and the year if it was found apart. */
export function seasonsOf({ forecast, yearlyCycle }: SeriesModels): FoundSeason[] {
  const year = yearlyCycle ? [{ length: YEAR, ...yearlyCycle }] : [];
  if (!forecast) return year;
  const followed = forecast.seasons ?? (forecast.period ? [{ period: forecast.period }] : []);
  const step = secondsIn(forecast.step);
  return [...followed.map(({ period, ...size }) => ({ length: period * step, ...size })), ...year];
}

/** The length of the season that the forecast found, in seconds. */
export function seasonSecondsOf({ forecast }: SeriesModels): number | null {
  return forecast?.period ? forecast.period * secondsIn(forecast.step) : null;
}

/** The season that must be removed before the level of a series is judged. */
export function longestSeasonOf(found: SeriesModels): Season | null {
  if (found.yearlyCycle) return { length: YEAR, steps: WEEKS_IN_A_YEAR };
  const [length, steps] = [seasonSecondsOf(found), found.forecast?.period];
  return length && steps ? { length, steps } : null;
}

/** The length of the longest season, or else of the cycle; 0 if nothing repeats. */
export function repeatLengthOf(found: SeriesModels): number {
  return (longestSeasonOf(found) ?? found.cycle)?.length ?? 0;
}
