// Times for people to read. Instants are Unix seconds, and are shown in UTC.
import { formatNumber, UNDEFINED } from './numbers.js';

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;
export const YEAR = 365.25 * DAY;
export const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );

export type Resolution = 'day' | 'minute' | 'second' | 'millisecond';
const CUT_FROM_ISO: Record<Resolution, number> = { day: 14, minute: 8, second: 5, millisecond: 1 };

/** The coarsest resolution that shows all the given instants in full. */
export function resolutionOf(instants: number[]): Resolution {
  if (instants.every((instant) => instant % DAY === 0)) return 'day';
  if (instants.every((instant) => instant % MINUTE === 0)) return 'minute';
  return instants.every(Number.isInteger) ? 'second' : 'millisecond';
}

export function formatInstant(instant: number, resolution = resolutionOf([instant])): string {
  const date = new Date(Math.round(instant * 1000));
  if (Number.isNaN(date.getTime())) return UNDEFINED;
  return date.toISOString().slice(0, -CUT_FROM_ISO[resolution]).replace('T', ' ');
}

/** Seconds as hours, minutes and seconds; the hours may pass 24. */
export function formatClock(seconds: number): string {
  const milliseconds = Math.round(Math.abs(seconds) * 1000);
  const hours = String(Math.floor(milliseconds / (1000 * HOUR))).padStart(2, '0');
  const rest = new Date(milliseconds % (1000 * HOUR)).toISOString().slice(13, -1);
  return `${seconds < 0 ? '−' : ''}${hours}${rest.replace(/\.?0{1,3}$/, '')}`;
}

const SPANS: [name: string, seconds: number][] = [
  ['year', YEAR],
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
  ['second', 1],
];

/** The longest unit of time that fits into a span. */
export function unitOfSpan(seconds: number): { name: string; seconds: number } {
  const [name, length] = SPANS.find(([, unit]) => unit <= seconds) ?? ['second', 1];
  return { name, seconds: length };
}

export function formatSpan(seconds: number): string {
  const unit = unitOfSpan(seconds);
  const amount = formatNumber(seconds / unit.seconds, 3);
  return `${amount} ${unit.name}${amount === '1' ? '' : 's'}`;
}
