// Whether a delivery's times fit the date in its name, its usual period, and the deliveries before it.
// Times are Unix milliseconds. A name's date is taken as UTC, so the usual offset includes the time zone.
import { DAY, HOUR, SECOND, toWallTime } from './clock.js';
import type { Delivery, DeliveryTimes, TimeOnLine } from './delivery.js';
import { keyOf, type Fault } from './fault.js';
import type { Place } from './figures/calendar.js';
import { linesText, onLines } from './lines.js';
import { gapsOf, median } from './quantiles.js';

/** As for the other figures, the first check is the sixth delivery's. */
const MIN_RECENT = 5;
/** Four weeks of daily deliveries. */
const MAX_RECENT = 28;
/** Daylight saving moves times by an hour. */
const MIN_TOLERANCE = 1.5 * HOUR;
/** Offsets that vary, as those of records do, may go this many times their range beyond it. */
const RANGES_TOLERATED = 3;
/** From this many on, one odd delivery at each end is left out of that range. */
const MIN_TRIMMED = 8;
/** Without dates in the names, times may leap by this many usual steps, or longest ones: a pause is no wrong date. */
const MAX_LEAP_IN_STEPS = 7;
const MAX_LEAP_IN_PAUSES = 3;
/** A long weekend, which an hourly feed may not have shown yet. */
const MIN_LEAP = 4 * DAY;

interface Period {
  start: number;
  end: number;
  /** The date in the name. */
  named?: number;
}

export interface UsualDates {
  columns: string[];
  recent: Period[];
  /** The last delivery, if its dates were at fault. If the next goes on from it, the feed had only paused. */
  doubted?: Period;
}

export interface DatesCheck {
  faults: Fault[];
  isChecked: boolean;
  learnt: (isMisdated: boolean) => UsualDates | undefined;
}

/** `limit` is the time beyond which rows are wrong. Without it, all are. */
interface Finding {
  side: 'earlier' | 'later';
  expected: string;
  limit?: number;
}

function textOf(time: number): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return String(time / SECOND);
  return date
    .toISOString()
    .replace(/T00:00:00.*|:\d\d\.\d+Z$/, '')
    .replace(/T(.*)/, ' $1 UTC');
}

function periodText({ start, end }: Period): string {
  const [from, to] = [textOf(start), textOf(end)];
  return from === to ? from : `${from} to ${to}`;
}

function boundsOf(offsets: number[], minTolerance: number): [low: number, high: number] {
  const sorted = offsets.toSorted((a, b) => a - b);
  const trimmed = sorted.length < MIN_TRIMMED ? sorted : sorted.slice(1, -1);
  const range = trimmed[trimmed.length - 1] - trimmed[0];
  const tolerance = Math.max(minTolerance, RANGES_TOLERATED * range);
  return [sorted[0] - tolerance, sorted[sorted.length - 1] + tolerance];
}

/** Half the time between deliveries: times that move by less still belong to the same one. */
const toleranceOf = (times: number[]): number =>
  Math.max(MIN_TOLERANCE, median(gapsOf(times).map(Math.abs)) / 2);

/** A file that starts late or ends early is only short, and one that takes up where the last ended is catching up. */
function againstName(
  recent: Required<Period>[],
  { start, end, named }: Required<Period>,
): Finding | undefined {
  const last = recent[recent.length - 1];
  const tolerance = toleranceOf(recent.map((one) => one.named));
  const starts = recent.map((one) => one.start - one.named);
  const ends = recent.map((one) => one.end - one.named);
  const [[minStart], [minEnd, maxEnd]] = [boundsOf(starts, tolerance), boundsOf(ends, tolerance)];
  const hasFixedStart = recent.slice(-MIN_RECENT).every((one) => one.start === last.start);
  const usual = {
    start: hasFixedStart ? last.start : named + median(starts),
    end: named + median(ends),
  };
  const expected = `By its name, ${periodText(usual)} was expected.`;
  if (end > named + maxEnd) return { side: 'later', expected, limit: named + maxEnd };
  // A period to date, such as the month so far, keeps its start while the names move on.
  const keepsStart = start === last.start && end > last.end;
  if (start < named + minStart && start <= last.end && !keepsStart) {
    return { side: 'earlier', expected, limit: named + minStart };
  }
  return end < named + minEnd && end <= last.end ? { side: 'earlier', expected } : undefined;
}

function againstCourse(
  recent: Period[],
  last: Period,
  { start, end }: Period,
): Finding | undefined {
  const [starts, ends] = [recent.map((one) => one.start), recent.map((one) => one.end)];
  const steps = gapsOf(ends);
  // Times that do not move on, such as dates of birth, have no course.
  if (!(median(steps) > 0)) return undefined;
  const expected = `The one before it covered ${periodText(last)}.`;
  const latest =
    last.end +
    Math.max(MIN_LEAP, MAX_LEAP_IN_STEPS * median(steps), MAX_LEAP_IN_PAUSES * Math.max(...steps));
  if (end > latest) return { side: 'later', expected, limit: latest };
  const earliest = last.start + Math.min(0, boundsOf(gapsOf(starts), toleranceOf(ends))[0]);
  return start < earliest ? { side: 'earlier', expected, limit: earliest } : undefined;
}

function whereOf(
  { side, limit }: Finding,
  period: Period,
  times: DeliveryTimes,
): string | undefined {
  if (limit === undefined || (side === 'later' ? period.start > limit : period.end < limit))
    return undefined;
  const rows = (side === 'later' ? times.latest : times.earliest) ?? [];
  const isWrong = ([time]: TimeOnLine): boolean =>
    side === 'later' ? time * SECOND > limit : time * SECOND < limit;
  const lines = rows.filter(isWrong).map(([, line]) => line);
  return onLines(
    linesText(
      lines.sort((a, b) => a - b),
      lines.length === rows.length,
    ),
  );
}

function findingOf({ recent, doubted }: UsualDates, period: Period): Finding | undefined {
  const hasName = (one: Period): one is Required<Period> => one.named !== undefined;
  const named = recent.filter(hasName);
  if (hasName(period) && named.length >= MIN_RECENT) return againstName(named, period);
  if (doubted && !againstCourse(recent, doubted, period)) return undefined;
  return againstCourse(recent, recent[recent.length - 1], period);
}

function withDayAndMonthSwapped(time: number, timezone: string): number {
  const wall = new Date(toWallTime(time, timezone));
  const [year, month, day] = [wall.getUTCFullYear(), wall.getUTCMonth(), wall.getUTCDate()];
  return time + Date.UTC(year, day - 1, month + 1) - Date.UTC(year, month, day);
}

/** Dates that can be read in two ways are not the sender's fault: the reading counts that is closer to the expected time. */
function periodOf(times: DeliveryTimes, timezone: string, expected?: number): Period | undefined {
  const [start, end] = [times.start * SECOND, times.end * SECOND];
  if (!times.isAmbiguous) return { start, end };
  if (expected === undefined) return undefined;
  const [from, to] = [start, end].map((time) => withDayAndMonthSwapped(time, timezone));
  const isCloser = Math.abs(from + to - 2 * expected) < Math.abs(start + end - 2 * expected);
  return isCloser ? { start: Math.min(from, to), end: Math.max(from, to) } : { start, end };
}

export function checkDates(
  before: UsualDates | undefined,
  { detail }: Delivery,
  { place, timezone, named }: { place: Place; timezone: string; named?: number },
): DatesCheck {
  const times = detail?.times;
  const covered = times && periodOf(times, timezone, named ?? before?.recent.at(-1)?.end);
  if (!times || !covered) return { faults: [], isChecked: false, learnt: () => before };
  const { columns } = times;
  const period = { ...covered, named };
  const usual = before?.columns.join() === columns.join() ? before : { columns, recent: [] };
  const isJudged =
    usual.recent.length >= MIN_RECENT && !place.isNewKindOfDay && !detail.onlyTeaches;
  const finding = isJudged ? findingOf(usual, period) : undefined;
  const fault: Fault | undefined = finding && {
    kind: 'dates',
    key: keyOf('dates', finding.side),
    description: `The delivery covers ${periodText(period)}. ${finding.expected}`,
    where: whereOf(finding, period, times) ?? onLines(detail.rowLines),
  };
  return {
    faults: fault ? [fault] : [],
    isChecked: true,
    learnt: (isMisdated) =>
      isMisdated
        ? { ...usual, doubted: period }
        : { columns, recent: [...usual.recent, period].slice(-MAX_RECENT) },
  };
}
