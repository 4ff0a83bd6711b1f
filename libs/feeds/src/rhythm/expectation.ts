import { DAY, HOUR, MINUTE, SECOND } from '../clock.js';
import { batchStarts, periodOf, type Arrivals } from './arrivals.js';
import { byMonth, byWeekday } from './by-calendar.js';
import { byInterval } from './by-interval.js';
import { everyInWords, type Schedule } from './schedule.js';

/** Four gaps show a rhythm even if one of them was an outage. */
const MIN_ARRIVALS = 5;
/** A file takes about this long to come to rest and be analysed. */
const MIN_GIVEN_GRACE = 2 * SECOND;

export interface Expectation {
  nextExpectedAt: number;
  /** From then on the feed is late. */
  lateAt: number;
  /** In words. */
  rhythm: string;
}

function givenSchedule(lastAt: number, period: number): Schedule {
  const grace = Math.max(MIN_GIVEN_GRACE, Math.min(period, MINUTE), period / 4);
  return { nextExpectedAt: lastAt + period, grace, rhythm: everyInWords(period, 0) };
}

function learntSchedule(
  { recent, pauses, firstAt }: Arrivals,
  timezone: string,
): Schedule | undefined {
  const times = batchStarts(recent);
  if (firstAt === null || times.length < MIN_ARRIVALS) return undefined;
  const period = periodOf(times);
  if (period >= 27 * DAY && period <= 33 * DAY) return byMonth(times, timezone);
  const byDay = period >= 20 * HOUR && period <= 8 * DAY ? byWeekday(times, timezone) : undefined;
  return byDay ?? byInterval(times, period, pauses, firstAt, timezone);
}

/** When the next delivery is due. Null before the first, and while no rhythm is given or learnt. */
export function expectationOf(
  arrivals: Arrivals,
  { expectEverySeconds, timezone }: { expectEverySeconds?: number; timezone: string },
): Expectation | null {
  if (arrivals.lastAt === null) return null;
  const schedule = expectEverySeconds
    ? givenSchedule(arrivals.lastAt, expectEverySeconds * SECOND)
    : learntSchedule(arrivals, timezone);
  if (!schedule) return null;
  const nextExpectedAt = Math.round(Math.max(schedule.nextExpectedAt, arrivals.lastAt));
  return {
    nextExpectedAt,
    lateAt: Math.round(nextExpectedAt + schedule.grace),
    rhythm: schedule.rhythm,
  };
}
