// Places a delivery in the week, so that a Sunday is compared with Sundays and a night with nights.
import { DAY, HOUR, isWeekend, SECOND, timeOfDay, toWallTime, WEEK, weekdayOf } from '../clock.js';
import type { Delivery } from '../delivery.js';
import { gapsOf, median } from '../quantiles.js';

/** Enough for the median gap to pass over a weekend. */
const MAX_RECENT = 9;
/** Deliveries this far apart are daily, allowing for jitter. */
const MIN_DAILY_GAP = 20 * HOUR;
const MAX_DAILY_GAP = 3 * DAY;

/** Wall times that deliveries were about. */
export interface Calendar {
  first: number | null;
  recent: number[];
}

export interface Place {
  time?: number;
  /** Groups of deliveries that may be alike: working day or weekend, then the weekday or the hour. */
  groups: string[];
  /** It falls on a kind of day that the feed is too young to have shown. */
  isNewKindOfDay: boolean;
}

/** The time that the rows are about. Only where a name is used again and again is that when they arrived. */
function timeOf({ span, file, arrivedAt }: Delivery, timezone: string): number | undefined {
  if (span?.kind !== 'time')
    return /\d[^/]*$/.test(file) ? undefined : toWallTime(arrivedAt, timezone);
  const inLastDay = Math.max((span.start + span.end) / 2, span.end - DAY / 2 / SECOND);
  return toWallTime(inLastDay * SECOND, timezone);
}

export function placeOf(
  { first, recent }: Calendar,
  delivery: Delivery,
  timezone: string,
  dateInName?: number,
): Place {
  const time = timeOf(delivery, timezone) ?? dateInName;
  if (time === undefined) return { groups: [], isNewKindOfDay: false };
  const gap = median(gapsOf([...recent, time]).map(Math.abs));
  if (gap > MAX_DAILY_GAP) return { time, groups: [], isNewKindOfDay: false };

  const kind = isWeekend(time) ? 'e' : 'w';
  const isDaily = !(gap < MIN_DAILY_GAP);
  const group = isDaily ? `d${weekdayOf(time)}` : `${kind}${Math.floor(timeOfDay(time) / HOUR)}`;
  const age = time - (first ?? time);
  const isFirstWeek = age >= MIN_DAILY_GAP && age < WEEK - (isDaily ? DAY / 2 : 0);
  const isFirstMonday = weekdayOf(time) === 0 && isWeekend(first ?? time);
  const isNewKindOfDay = isFirstWeek && (isWeekend(time) || isFirstMonday);
  return { time, groups: [kind, group], isNewKindOfDay };
}

export function withPlace({ first, recent }: Calendar, { time }: Place): Calendar {
  if (time === undefined) return { first, recent };
  return { first: first ?? time, recent: [...recent, time].slice(-MAX_RECENT) };
}
