// Finds year, month, day, hour, minute and second in adjacent columns by their values, for a table
// without a header or with names that csvmill does not know.
import type { AxisPart } from '../../core/profile/structure.js';
import { isNumeric, type TableColumn } from '../../core/profile/table.js';
import { DAY } from '../../core/text/times.js';
import { headOf, textHeadOf } from './column-head.js';
import { calendarPartOf, hasNoName, isKeyName } from './column-names.js';
import { distinctOf, ordersRepeats } from './finer-parts.js';
import { samplePart, type AxisColumn } from './positions.js';

/** A station's code and position may stand before the year. */
const MAX_YEAR_INDEX = 6;
/** From the first weather records to the end of climate projections. */
const YEARS = [1650, 2100];

/**
 * Each part's range, and a value that it reaches before the coarser part moves on: the last quarter
 * begins in month 10, the last ten days on day 21, the last half of a day at hour 12.
 */
const RANGES = {
  month: { min: 1, max: 12, reaches: 10 },
  day: { min: 1, max: 31, reaches: 21 },
  dayOfYear: { min: 1, max: 366, reaches: 330 },
  hour: { min: 0, max: 24, reaches: 12 },
  minute: { min: 0, max: 59, reaches: 30 },
  second: { min: 0, max: 60, reaches: 30 },
};
type Part = keyof typeof RANGES;

/** The parts from coarse to fine, each with its distance from the year's column. */
const ORDERS: Partial<Record<Part, number>>[] = [
  // Some networks write both the day of the year and the date.
  { month: 2, day: 3, hour: 4, minute: 5, second: 6 },
  { month: 1, day: 2, hour: 3, minute: 4, second: 5 },
  { month: -1, day: -2, hour: 1, minute: 2, second: 3 },
  { month: -2, day: -1, hour: 1, minute: 2, second: 3 },
  { dayOfYear: 1, hour: 2, minute: 3, second: 4 },
];

/** Digits with leading zeros have been read as text. */
function wholeHeadOf(folder: string, column: TableColumn): number[] {
  if (column.unit !== null || isKeyName(column.name)) return [];
  if (!isNumeric(column) && column.type !== 'text') return [];
  const head = isNumeric(column) ? headOf(folder, column) : textHeadOf(folder, column).map(Number);
  return head.every(Number.isInteger) ? head : [];
}

function fitsName({ name }: TableColumn, part: AxisPart): boolean {
  const named = calendarPartOf(name);
  // `mm` is a month or a minute, and `day` one of the month or of the year.
  const other = part === 'minute' ? 'month' : part === 'dayOfYear' ? 'day' : part;
  return !named || named === part || named === other;
}

function fitsRange(values: Float64Array, part: Part, coarser: Float64Array[]): boolean {
  const { min, max, reaches } = RANGES[part];
  const distinct = distinctOf(values);
  const [lowest, highest] = [distinct[0], distinct[distinct.length - 1]];
  const isWhole = part === 'second' || distinct.every(Number.isInteger);
  const goesRound = coarser.some((each) => distinctOf(each).length > 1);
  return isWhole && lowest >= min && highest <= max && (!goesRound || highest >= reaches);
}

/** As many parts of one order as the values bear out. */
function partsInOrder(
  folder: string,
  columns: TableColumn[],
  yearIndex: number,
  order: (typeof ORDERS)[number],
): AxisColumn[] {
  const parts: AxisColumn[] = [{ column: columns[yearIndex], part: 'year' }];
  const coarser = [samplePart(folder, parts[0])];
  let proven = 0;
  for (const [part, distance] of Object.entries(order) as [Part, number][]) {
    const column = columns[yearIndex + distance] as TableColumn | undefined;
    if (!column || !fitsName(column, part)) break;
    const isFraction = part === 'second' && column.type === 'number' && column.unit === null;
    if (!isFraction && wholeHeadOf(folder, column).length === 0) break;
    const values = samplePart(folder, { column, part });
    if (!fitsRange(values, part, coarser)) break;
    parts.push({ column, part });
    // A part that does not vary yet, such as the month of a short log, counts only if a finer one does.
    if (ordersRepeats(coarser, values)) proven = parts.length;
    else if (distinctOf(values).length > 1 && !followsYear(coarser[0], part)) break;
    coarser.push(values);
  }
  return parts.slice(0, proven);
}

/** A log that runs over New Year has one month in each year. */
function followsYear(years: Float64Array, part: Part): boolean {
  return part === 'month' && distinctOf(years).length === 2;
}

/** Whether the column between the year and the month holds the day of the year. */
function hasDayOfYear(folder: string, columns: TableColumn[], parts: AxisColumn[]): boolean {
  const [yearAt, monthAt] = parts.map(({ column }) => columns.indexOf(column));
  if (parts.length < 3 || monthAt !== yearAt + 2) return false;
  const firstOf = (column: TableColumn): number => wholeHeadOf(folder, column)[0];
  const [year, month, day] = parts.map(({ column }) => firstOf(column));
  const days = (Date.UTC(year, month - 1, day) - Date.UTC(year, 0, 0)) / 1000 / DAY;
  return firstOf(columns[yearAt + 1]) === days;
}

/** Whether so many parts, under these names, are unlikely to be anything else. */
function isConvincing(parts: AxisColumn[], hasCentury: boolean): boolean {
  const areNameless = parts.every(
    ({ column: { name } }) => hasNoName(name) || calendarPartOf(name),
  );
  // `year, region` may look like `year, month`, and any small numbers like years of two digits.
  if (!hasCentury) return areNameless && parts.length >= 4;
  return parts.length >= (areNameless ? 2 : 3);
}

/** The parts of a time from the year down, or none. */
export function unnamedParts(folder: string, columns: TableColumn[]): AxisColumn[] {
  let best: AxisColumn[] = [];
  for (const [index, column] of columns.slice(0, MAX_YEAR_INDEX + 1).entries()) {
    const head = fitsName(column, 'year') ? wholeHeadOf(folder, column) : [];
    const isWithin = (min: number, max: number): boolean =>
      head.length > 0 && head.every((year) => year >= min && year <= max);
    const hasCentury = isWithin(YEARS[0], YEARS[1]);
    if (!hasCentury && !(index === 0 && hasNoName(column.name) && isWithin(0, 99))) continue;
    for (const order of ORDERS) {
      const parts = partsInOrder(folder, columns, index, order);
      // A month that does not stand next to its year needs a day to bear it out.
      if (Math.abs(order.month ?? 1) > 1 && parts.length < 3) continue;
      // Of two orders that reach equally far, the first has explained a column as the day of the year.
      const reach = (found: AxisColumn[]): number =>
        found.length + Number(hasDayOfYear(folder, columns, found));
      if (reach(parts) > reach(best) && isConvincing(parts, hasCentury)) best = parts;
    }
  }
  return best;
}
