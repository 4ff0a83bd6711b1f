// A workbook's cell, as the text from which later stages read back its stored value.
import { isoClock } from '../../../../core/text/iso-times.js';
import type { FormatKind } from './number-format.js';

export interface Cell {
  kind: 'text' | 'number' | 'percent' | 'date' | 'boolean' | 'error';
  text: string;
}

const DAY_MS = 86_400_000;
/** The serial of 1 January 1970 in each date system. */
const [UNIX_SERIAL_1900, UNIX_SERIAL_1904] = [25_569, 24_107];
/** The 1900 system counts a 29 February 1900, which did not exist. */
const FALSE_LEAP_DAY = 60;
/** A clock format on fewer days than this shows a sum of times; on more, the time of a date. */
export const MAX_CLOCK_DAYS = 1000;
/** A double holds this many decimal digits, so rounding to them removes the error of a product. */
const DOUBLE_DIGITS = 15;
const [MIN_TIME, MAX_TIME] = [Date.parse('0001-01-01'), Date.parse('9999-12-31T23:59:59.999Z')];

export const textCell = (text: string): Cell => ({ kind: 'text', text });
export const errorCell = (text: string): Cell => ({ kind: 'error', text });
export const booleanCell = (value: boolean): Cell => ({ kind: 'boolean', text: String(value) });

/** A time of day or a duration, to the millisecond. */
function durationCell(days: number): Cell {
  const ms = Math.round(Math.abs(days) * DAY_MS);
  const fraction = ms % 1000 > 0 ? `.${String(ms % 1000).padStart(3, '0')}` : '';
  const sign = days < 0 && ms > 0 ? '-' : '';
  return { kind: 'date', text: sign + isoClock(Math.floor(ms / 1000)) + fraction };
}

/** A date or a time that is stored in ISO 8601. */
export function isoCell(text: string): Cell {
  const duration = /^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/.exec(text);
  if (!duration) return { kind: 'date', text: text.replace(/^T/, '').replace('T', ' ') };
  const [days, hours, minutes, seconds] = [2, 3, 4, 5].map((at) => Number(duration.at(at) ?? 0));
  const total = days + (hours + (minutes + seconds / 60) / 60) / 24;
  return durationCell(duration[1] ? -total : total);
}

/** Undefined if the serial lies outside the years 1 to 9999. */
function dateCell(serial: number, showsTime: boolean, is1904: boolean): Cell | undefined {
  const beforeLeapDay = !is1904 && serial >= 0 && serial < FALSE_LEAP_DAY;
  const unixSerial = is1904 ? UNIX_SERIAL_1904 : UNIX_SERIAL_1900 - Number(beforeLeapDay);
  const time = Math.round(serial * DAY_MS) - unixSerial * DAY_MS;
  if (time < MIN_TIME || time > MAX_TIME) return undefined;
  const iso = new Date(time).toISOString();
  // Excel shows these two days, which do not exist. Written so, they are reported as invalid.
  const whole = is1904 ? NaN : Math.floor(serial);
  const day =
    whole === 0 ? '1900-01-00' : whole === FALSE_LEAP_DAY ? '1900-02-29' : iso.slice(0, 10);
  const clock = iso.slice(11, time % 1000 === 0 ? 19 : 23);
  return { kind: 'date', text: showsTime || time % DAY_MS !== 0 ? `${day} ${clock}` : day };
}

/** A stored number, which its format may make a percentage, a date, a time or a duration. */
export function numberCell(value: number, format: FormatKind = 'number', is1904 = false): Cell {
  if (!Number.isFinite(value)) return errorCell('#NUM!');
  if (format === 'number') return { kind: 'number', text: String(value) };
  if (format === 'percent')
    return { kind: 'percent', text: `${Number((100 * value).toPrecision(DOUBLE_DIGITS))}%` };
  if (format === 'duration' || (format === 'time' && value < MAX_CLOCK_DAYS))
    return durationCell(value);
  return dateCell(value, format !== 'date', is1904) ?? numberCell(value);
}
