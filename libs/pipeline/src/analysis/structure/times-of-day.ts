// The columns that may give a date its time of day.
import type { AxisPart } from '../../core/profile/structure.js';
import { isNumeric, type TableColumn } from '../../core/profile/table.js';
import { DAY } from '../../core/text/times.js';
import { textHeadOf } from './column-head.js';
import { calendarPartOf, isClockName, isKeyName, isTimeName } from './column-names.js';
import { distinctOf, ordersRepeats } from './finer-parts.js';
import { clockReaderFor, samplePart, type AxisColumn } from './positions.js';

/** A time of day without a telling name stands within so many columns of its date. */
const MAX_UNNAMED_DISTANCE = 3;
/** Each costs a pass over the table. */
const MAX_CLOCKS = 3;
/** Two or three values, such as 0 and 12, divide a day evenly by chance. */
const MIN_TIMES_A_DAY = 4;
/** A column that lacks more values than this would leave too many dates without a place. */
const MIN_COUNT_SHARE = 0.9;

/** Whether the times are evenly spaced around the clock, as 1 to 24 or 0000 to 2330 are. */
function fillDay(seconds: number[]): boolean {
  const times = distinctOf(Float64Array.from(seconds, (time) => time % DAY));
  const step = DAY / times.length;
  return (
    times.length >= MIN_TIMES_A_DAY && times.every((time, at) => time === times[0] + at * step)
  );
}

/** Digits with leading zeros have been read as text. */
function mayHoldDigits(folder: string, column: TableColumn): boolean {
  if (column.type !== 'text') return isNumeric(column);
  return textHeadOf(folder, column).every((text) => /^\d{1,6}$/.test(text));
}

/** Whether a column holds hours, or hours and minutes as in 600 and 0600, or seconds too as in 60000. */
function isClockInDigits(folder: string, column: TableColumn, dates: Float64Array[]): boolean {
  if (isKeyName(column.name) || !mayHoldDigits(folder, column)) return false;
  const digits = samplePart(folder, { column, part: 'hour' });
  const seconds = distinctOf(digits).map(clockReaderFor(digits));
  if (seconds.includes(NaN)) return false;
  if (!isClockName(column.name)) return ordersRepeats(dates, digits) && fillDay(seconds);
  // A `time` may also be a measure, such as that of a race, but not with leading zeros.
  return column.type === 'text' || ordersRepeats(dates, digits);
}

/** How a column gives the time of day to a date, if it does. `distance` is 1 right after the date. */
function clockPartOf(
  folder: string,
  column: TableColumn,
  distance: number,
  dates: () => Float64Array[],
): AxisPart | undefined {
  const { name, type, unit } = column;
  const isNear = Math.abs(distance) <= MAX_UNNAMED_DISTANCE;
  if (type === 'time') {
    if (isTimeName(name) || distance === 1) return 'clock';
    return ordersRepeats(dates(), samplePart(folder, { column, part: 'clock' }))
      ? 'clock'
      : undefined;
  }
  if (type === 'datetime') return undefined;
  if (calendarPartOf(name) === 'hour') return 'hour';
  const mayBeClock = isClockName(name) || (isNear && type !== 'number' && !calendarPartOf(name));
  const hasNoUnit = unit === null || /^(h|hr|hhmm(ss)?|utc)$/i.test(unit);
  return mayBeClock && hasNoUnit && isClockInDigits(folder, column, dates()) ? 'hour' : undefined;
}

/** The hour with the minute and second that follow it, the finest first. */
function refinedHours(hour: AxisColumn, [next, last]: TableColumn[]): AxisColumn[][] {
  // `min` and `sec` after anything else are a minimum and a duration.
  if (!next || !(calendarPartOf(next.name) === 'minute' || /^mm/i.test(next.name))) return [[hour]];
  const toMinute: AxisColumn[] = [hour, { column: next, part: 'minute' }];
  if (!last || calendarPartOf(last.name) !== 'second') return [toMinute, [hour]];
  return [[...toMinute, { column: last, part: 'second' }], toMinute, [hour]];
}

/** Each way to refine a date by the other columns, the likeliest first, and then the date alone. */
export function withTimesOfDay(
  folder: string,
  date: AxisColumn[],
  columns: TableColumn[],
): AxisColumn[][] {
  let sampled: Float64Array[] | undefined;
  const dates = (): Float64Array[] => (sampled ??= date.map((part) => samplePart(folder, part)));
  const end = Math.max(...date.map(({ column }) => columns.indexOf(column)));
  const isFull = ({ count }: TableColumn): boolean =>
    count >= MIN_COUNT_SHARE * date[0].column.count;
  // Of `start date, start time, end date, end time`, each date takes the time after it.
  const indexes = [...columns.keys()];
  const nearestFirst = [...indexes.slice(end + 1), ...indexes.slice(0, end).reverse()];
  const clocks: AxisColumn[][][] = [];
  for (const index of nearestFirst) {
    const column = columns[index];
    if (!isFull(column) || date.some((own) => own.column === column)) continue;
    const part = clockPartOf(folder, column, index - end, dates);
    if (!part) continue;
    const after = part === 'hour' ? columns.slice(index + 1, index + 3).filter(isFull) : [];
    if (clocks.push(refinedHours({ column, part }, after)) === MAX_CLOCKS) break;
  }
  // A time of day is finer than an hour in a column of its own.
  clocks.sort(([[a]], [[b]]) => +(a.part === 'hour') - +(b.part === 'hour'));
  return [...clocks.flat().map((clock) => [...date, ...clock]), date];
}
