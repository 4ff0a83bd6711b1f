// Parses the labels of months, quarters, half-years, ISO weeks and financial years, such as
// `2001M01` or `Q1 2001`. A period stands for its first day.
import { isDigit, ZERO } from '../../../core/bytes/bytes.js';
import { daysOf, fullYear, isLikelyYear } from './calendar.js';
import { REMARK_DIRECTIVE } from './date-remark.js';

/** From `2001Q1` to `2001-W05-3`. The text kernel has the same limits. */
const [MIN_BYTES, MAX_BYTES] = [6, 10];
const YEAR_FIRST =
  /^(?<year>\d{4})[-/ _:.]?(?<letters>[a-z]+)(?<number>\d\d?)(?:[-D](?<day>\d\d?))?$/i;
const YEAR_LAST = /^(?<letters>[a-z]+) ?(?<number>\d\d?)[-/ ](?<year>\d{4})$/i;
const NUMBER_FIRST = /^(?<number>\d)(?<letters>[QHT])[-/ ]?(?<year>\d{4})$/;

interface Period {
  letters: RegExp;
  /** The directives of the period's number, of its year, and of a day within it. */
  directives: { number: string; year: string; day?: string };
  /** Days since 1970; NaN if there is no such period or day. */
  dayOf(year: number, number: number, day: number): number;
}

/** Week 1 is the one with 4 January, and a week belongs to the year of its Thursday. */
function dayOfWeek(year: number, week: number, weekday: number): number {
  const fourth = daysOf(year, 1, 4);
  // Day 0 was a Thursday.
  const monday = fourth - ((((fourth + 3) % 7) + 7) % 7) + 7 * (week - 1);
  const exists = week >= 1 && monday + 3 < daysOf(year + 1, 1, 1) && weekday >= 1 && weekday <= 7;
  return exists ? monday + weekday - 1 : NaN;
}

const PERIODS: Period[] = [
  { letters: /^M$/i, directives: { number: '%m', year: '%Y', day: '%d' }, dayOf: daysOf },
  {
    // Also kvartal and trimestre.
    letters: /^(?:Q|q|K|T)$/,
    directives: { number: '%q', year: '%Y' },
    dayOf: (year, quarter) => daysOf(year, 3 * quarter - 2, 1),
  },
  {
    letters: /^(?:H|h|S|HJ)$/,
    directives: { number: '%J', year: '%Y' },
    dayOf: (year, half) => daysOf(year, 6 * half - 5, 1),
  },
  // Not a small `w`: Stata writes that for weeks that it counts from 1 January.
  { letters: /^[CK]?W$/, directives: { number: '%V', year: '%G', day: '%u' }, dayOf: dayOfWeek },
];

function mayBeYear(bytes: Buffer, at: number): boolean {
  const isLead = bytes[at] === ZERO + 1 || bytes[at] === ZERO + 2;
  return isLead && isDigit(bytes[at + 1]) && isDigit(bytes[at + 2]) && isDigit(bytes[at + 3]);
}

type FirstDay = { format: string; day: number } | undefined;

export function readPeriod(bytes: Buffer, start: number, end: number): FirstDay {
  if (end - start < MIN_BYTES || end - start > MAX_BYTES || !isDigit(bytes[end - 1]))
    return undefined;
  if (!mayBeYear(bytes, start) && !mayBeYear(bytes, end - 4)) return undefined;
  const text = bytes.toString('latin1', start, end);
  const fields = (YEAR_FIRST.exec(text) ?? YEAR_LAST.exec(text) ?? NUMBER_FIRST.exec(text))?.groups;
  const period = fields && PERIODS.find(({ letters }) => letters.test(fields.letters));
  if (!period || !isLikelyYear(Number(fields.year))) return undefined;
  const { directives } = period;
  if (fields.day && !directives.day) return undefined;
  const day = period.dayOf(Number(fields.year), Number(fields.number), Number(fields.day ?? 1));
  if (Number.isNaN(day)) return undefined;
  const format = text
    .replace(/\d{4}/, directives.year)
    .replace(/\d+/, directives.number)
    .replace(/\d+/, directives.day ?? '');
  return { format, day };
}

const [UPPER_F, UPPER_Y] = Buffer.from('FY');
/** Fits `FY 2001 – 2002`. */
const MAX_FINANCIAL_BYTES = 16;
const FINANCIAL_YEAR = /^(FY[ '-]?)?(\d{4}|\d\d)(?:( ?[-–/] ?)(\d{4}|\d\d))?$/;

/** Reads `FY2001`, `FY01/02` and `2001-2002`. What `2001-02` is, only its column can tell. */
export function readFinancialYear(bytes: Buffer, start: number, end: number): FirstDay {
  const isNamed = bytes[start] === UPPER_F && bytes[start + 1] === UPPER_Y;
  const hasTwoYears = end - start > 8 && mayBeYear(bytes, start) && mayBeYear(bytes, end - 4);
  if (end - start > MAX_FINANCIAL_BYTES || !(isNamed || hasTwoYears)) return undefined;
  const match = FINANCIAL_YEAR.exec(bytes.toString('utf8', start, end));
  if (!match) return undefined;
  const [, name = '', first, mark, next] = match;
  const year = first.length === 2 ? fullYear(Number(first)) : Number(first);
  if (!isLikelyYear(year) || (next && !String(year + 1).endsWith(next))) return undefined;
  const format = name + (first.length === 2 ? '%y' : '%Y') + (next ? mark + REMARK_DIRECTIVE : '');
  return { format, day: daysOf(year, 1, 1) };
}
