// The columns, alone or together, that may give each row a time.
import type { AxisPart } from '../../core/profile/structure.js';
import { isNumeric, type TableColumn } from '../../core/profile/table.js';
import { DAY } from '../../core/text/times.js';
import type { Workspace } from '../../store/workspace.js';
import { quantityOf } from './axis-quantities.js';
import type { Candidate } from './candidate.js';
import { headOf } from './column-head.js';
import {
  calendarPartOf,
  isIdentifierName,
  isLabelName,
  isTimeName,
  wordsOf,
} from './column-names.js';
import { EPOCH_UNITS, timeInDigits, type AxisColumn } from './positions.js';
import { withTimesOfDay } from './times-of-day.js';
import { unnamedParts } from './unnamed-parts.js';
import { wallClockIn } from './wall-clock.js';

/** Years and digits without a telling name stand among the first columns. */
const MAX_UNNAMED_INDEX = 3;
/** Unix times are known by their size wherever they stand. This bounds the work on a wide table. */
const MAX_EPOCH_INDEX = 50;
/** Each candidate costs a pass over the table. */
const MAX_DATE_COLUMNS = 6;
const MAX_CANDIDATES = 18;
/** Unix seconds from 1973 to 2100. Smaller numbers are more often elapsed times. */
const EPOCH_RANGE = [1e8, 4.1e9];
/** From 2000 to 2040. Outside these years, only even steps make a time of a number without a name. */
const RECENT_EPOCH_RANGE = [9.46e8, 2.21e9];
/** A row's date may be that of its week or its month. */
const MAX_DAYS_FROM_DATES = 31;
/** Months, half months, ten days, weeks and days. No other quantity is stepped by such fractions. */
const STEPS_IN_A_YEAR = [12, 24, 36, 52.18, 365.25];
/** Allows for months of different lengths, and for years that are rounded to three decimals. */
const YEAR_STEP_TOLERANCE = 0.03;

type EpochUnit = keyof typeof EPOCH_UNITS;

function asTimes(ways: AxisColumn[][], demands?: Partial<Candidate>): Candidate[] {
  return ways.map((columns) => ({ kind: 'time', columns, ...demands }));
}

function fromDates({ folder, settings }: Workspace, columns: TableColumn[]): Candidate[] {
  const isMidnight = (time: number): boolean =>
    time % DAY === 0 || wallClockIn(settings.timezone).shownAt(time) % DAY === 0;
  const dates = columns.filter(({ type }) => type === 'datetime').slice(0, MAX_DATE_COLUMNS);
  return dates.flatMap((column) => {
    const date: AxisColumn[] = [{ column, part: 'instant' }];
    // Databases and spreadsheets write a date with the time 00:00:00.
    const hasClock =
      column.notation.dateFormats?.some(({ format }) => /%[HIs]/.test(format)) &&
      !headOf(folder, column).every(isMidnight);
    return asTimes(hasClock ? [date] : withTimesOfDay(folder, date, columns));
  });
}

function fromNamedParts(folder: string, columns: TableColumn[]): Candidate[] {
  const found = new Map<AxisPart, AxisColumn>();
  for (const column of columns) {
    const part = calendarPartOf(column.name);
    const isMinute = part === 'month' && found.has('hour') && /^mm/i.test(column.name);
    if (part && !isMinute && !found.has(part) && !['datetime', 'time'].includes(column.type))
      found.set(part, { column, part });
  }
  const [year, month, day] = [found.get('year'), found.get('month'), found.get('day')];
  if (!year) return [];
  const dayOfYear = found.get('dayOfYear') ?? (day && { ...day, part: 'dayOfYear' as const });
  if (month && day) return asTimes(withTimesOfDay(folder, [year, month, day], columns));
  if (dayOfYear) return asTimes(withTimesOfDay(folder, [year, dayOfYear], columns));
  const periods = [month, found.get('week'), found.get('quarter')];
  return asTimes(periods.flatMap((period) => (period ? [[year, period]] : [])));
}

function fromUnnamedParts(folder: string, columns: TableColumn[]): Candidate[] {
  const parts = unnamedParts(folder, columns);
  if (parts.every(({ column }) => calendarPartOf(column.name))) return [];
  const endsInDay = parts[parts.length - 1].part.startsWith('day');
  const ways = endsInDay ? withTimesOfDay(folder, parts, columns) : [parts];
  // A year and one small number are weak evidence.
  return ways.flatMap((way) => asTimes([way], way.length > 2 ? {} : { steps: 'even' }));
}

function hasCalendarStep(years: number[]): boolean {
  const perYear = (years.length - 1) / Math.abs(years[years.length - 1] - years[0]);
  // An instrument that steps by 0.02 or 0.08 comes close to weeks and months.
  const isRound = Math.abs(200 / perYear - Math.round(200 / perYear)) < 1e-6;
  return (
    !isRound && STEPS_IN_A_YEAR.some((steps) => Math.abs(perYear / steps - 1) < YEAR_STEP_TOLERANCE)
  );
}

function areYears(column: TableColumn, head: number[]): boolean {
  const { name, unit } = column;
  const areFrom = (min: number): boolean => head.every((value) => value >= min && value <= 2200);
  if (calendarPartOf(name) === 'year') return areFrom(1000);
  if (!areFrom(1800)) return false;
  if (/^(y|yr|years?)$/i.test(unit ?? '')) return true;
  if (unit !== null || (quantityOf(column) && !isTimeName(name))) return false;
  const namesYears = /\b(date|year|yr)\b|^dec(imal)?(date|year|yr)$/.test(wordsOf(name));
  // Any instrument may step by 0.25, so quarters need a name that says time.
  const areQuarters = isTimeName(name) && head.every((value) => Number.isInteger(4 * value));
  return namesYears || areQuarters || head.every(Number.isInteger) || hasCalendarStep(head);
}

function epochPartOf(head: number[], [min, max]: number[]): EpochUnit | undefined {
  return Object.entries(EPOCH_UNITS).find(([, perSecond]) =>
    head.every((value) => value >= min * perSecond && value <= max * perSecond),
  )?.[0] as EpochUnit | undefined;
}

/** Whether the table has dates, and a time is far from all of them, as a serial number of ten digits is. */
function isFarFromDates(folder: string, columns: TableColumn[], time: number): boolean {
  const dates = columns.filter(({ type }) => type === 'datetime').slice(0, MAX_DATE_COLUMNS);
  const isNear = (date: number): boolean => Math.abs(date - time) <= MAX_DAYS_FROM_DATES * DAY;
  return dates.length > 0 && !dates.some((column) => headOf(folder, column).some(isNear));
}

/** Times that one column of numbers spells: digits such as 20250301, years, or a Unix time. */
function fromNumbers(folder: string, columns: TableColumn[], areChosen: boolean): Candidate[] {
  return columns.flatMap((column, index) => {
    const { name, unit } = column;
    if (!isNumeric(column) || (!areChosen && isIdentifierName(name))) return [];
    const isNamed = areChosen || isTimeName(name) || calendarPartOf(name) === 'year';
    if (!isNamed && (index > MAX_EPOCH_INDEX || isLabelName(name))) return [];
    const head = headOf(folder, column);
    if (head.length === 0) return [];
    const demands: Partial<Candidate> = isNamed ? {} : { isUnnamed: true, steps: 'even' };
    if (isNamed || index <= MAX_UNNAMED_INDEX) {
      if (head.every((value) => !Number.isNaN(timeInDigits(value)))) {
        const date: AxisColumn[] = [{ column, part: 'digits' }];
        return asTimes(head[0] < 1e8 ? withTimesOfDay(folder, date, columns) : [date], demands);
      }
      if (areYears(column, head)) return asTimes([[{ column, part: 'year' }]], demands);
    }
    const part = epochPartOf(head, EPOCH_RANGE);
    const hasOtherUnit = unit !== null && quantityOf(column)?.role !== 'elapsed';
    if (!part || (!isNamed && hasOtherUnit)) return [];
    if (!isNamed && isFarFromDates(folder, columns, head[0] / EPOCH_UNITS[part])) return [];
    if (!isNamed && epochPartOf(head, RECENT_EPOCH_RANGE)) demands.steps = 'short';
    return asTimes([[{ column, part }]], demands);
  });
}

/** The likeliest first. With `areChosen`, the user has named the columns, so names do not matter. */
export function timeCandidates(
  workspace: Workspace,
  columns: TableColumn[],
  areChosen = false,
): Candidate[] {
  const { folder } = workspace;
  return [
    ...fromDates(workspace, columns),
    ...fromNamedParts(folder, columns),
    ...fromUnnamedParts(folder, columns),
    ...fromNumbers(folder, columns, areChosen).slice(0, MAX_CANDIDATES),
  ];
}
