// Arithmetic of the proleptic Gregorian calendar. Nothing here depends on the local time zone.

export const DAY = 86_400;
const MONTH_DAYS = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE_MONTH = [0, 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const DAYS_BEFORE_1970 = 719_162;

/** Days since 1970, or NaN for a day that does not exist. */
export function daysOf(year: number, month: number, day: number): number {
  if (year < 1 || month < 1 || month > 12 || day < 1) return NaN;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (day > MONTH_DAYS[month] + (leap && month === 2 ? 1 : 0)) return NaN;
  const past = year - 1;
  const beforeYear = past * 365 + (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0);
  const inYear = DAYS_BEFORE_MONTH[month] + (leap && month > 2 ? 1 : 0) + day - 1;
  return beforeYear + inYear - DAYS_BEFORE_1970;
}

/** Two-digit years begin here, as in POSIX strptime, unless their column shows otherwise. */
export const FIRST_SHORT_YEAR = 1969;
/** What turns a year of Thailand's calendar into a Gregorian one. */
export const BUDDHIST_ERA = -543;

export function fullYear(twoDigits: number, firstYear = FIRST_SHORT_YEAR): number {
  return twoDigits + (twoDigits + 1900 >= firstYear ? 1900 : 2000);
}

/**
 * The years in which a bare run of digits may be a date. A wider range mistakes more IDs for dates.
 */
export function isLikelyYear(year: number): boolean {
  return year >= 1800 && year <= 2199;
}

/** A year beside its month may be earlier: the oldest monthly records begin in the 1650s. */
export function isYearOfMonths(year: number): boolean {
  return year >= 1650 && year <= 2199;
}

/** Seconds since midnight, or NaN. 24:00 is the next midnight, and :60 a leap second. */
export function clockSeconds(hour: number, minute: number, second: number): number {
  const exists = hour < 24 ? minute < 60 && second < 61 : hour === 24 && minute + second === 0;
  return exists ? hour * 3600 + minute * 60 + second : NaN;
}

/** The wall-clock seconds of `YYYYMMDD`, `YYYYMMDDhhmm` or `YYYYMMDDhhmmss`, or NaN. */
export function compactSeconds(digits: number): number {
  const full = digits < 1e8 ? digits * 1e6 : digits < 1e12 && digits > 1e11 ? digits * 100 : digits;
  const year = Math.floor(full / 1e10);
  if (!isLikelyYear(year)) return NaN;
  const pair = (place: number): number => Math.floor(full / place) % 100;
  return daysOf(year, pair(1e8), pair(1e6)) * DAY + clockSeconds(pair(1e4), pair(100), pair(1));
}

const SERIAL_OF_1970 = 25_569;
/** Before March 1900, spreadsheets disagree by a day. */
const [FIRST_SERIAL, SERIAL_OF_10000] = [61, 2_958_466];

/** The wall-clock time, to the second, of a spreadsheet's count of days; or NaN. */
export function serialSeconds(days: number): number {
  const exists = days >= FIRST_SERIAL && days < SERIAL_OF_10000;
  return exists ? Math.round((days - SERIAL_OF_1970) * DAY) : NaN;
}
