// The times of a grid's steps. Months, and days in a zone with daylight saving, vary in length.
import { zoneOffsetIn } from '../../core/text/zone-offset.js';
import { type Step } from './step.js';
import { DAY } from '../../core/text/times.js';

function isMonthEnd(clock: number): boolean {
  return new Date(1000 * (clock + DAY)).getUTCDate() === 1;
}

function addMonths(clock: number, months: number, day: number): number {
  const date = new Date(1000 * clock);
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  date.setUTCDate(Math.min(day, date.getUTCDate()));
  return date.getTime() / 1000;
}

/** A function that gives the time so many steps after the last of `times`. */
export function stepTimes(
  times: Float64Array,
  step: Step,
  timezone: string,
): (steps: number) => number {
  const last = times[times.length - 1];
  if (step.of === 'seconds' && step.size % DAY !== 0) return (steps) => last + steps * step.size;
  const offset = zoneOffsetIn(timezone);
  const clock = last + offset(last);
  const toTime = (local: number): number => local - offset(local - offset(local));
  if (step.of === 'seconds') return (steps) => toTime(clock + steps * step.size);
  // The 28th of February is the end of a month only in a series whose other dates are.
  const recent = Array.from(times.subarray(-4), (time) => time + offset(time));
  const day = recent.every(isMonthEnd) ? 31 : new Date(1000 * clock).getUTCDate();
  return (steps) => toTime(addMonths(clock, steps * step.size, day));
}
