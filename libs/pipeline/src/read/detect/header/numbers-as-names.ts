// Recognises headers made of numbers, such as `country,2019,2020`, `,0,1,2` or
// `sample,400,410,420`, whose types alone do not tell them from rows.
import { isLikelyYear } from '../../cells/dates/calendar.js';
import type { ClassifiedCell } from '../../records/column-hints.js';
import { hasCountingNames, isFilled } from '../../records/line-kinds.js';
import type { TextRecord } from '../../records/record-reader.js';
import type { Body } from '../body/find-body.js';

/** A pattern that more of the rows show too belongs to the data. A few rows may match by chance. */
const MAX_SHARE_IN_ROWS = 0.1;
/** Fewer numbers in a pattern, such as years, may be a coincidence, and get a warning. */
const MIN_SURE_NUMBERS = 5;
/** So many random numbers are in order in 1 row of 12, so that needs a second sign. */
const MIN_ORDERED = 4;
/** So many are in order in 1 row of 2,520. */
const MIN_ORDERED_ALONE = 7;
/** Above fewer rows, a blank first cell may be the column's only gap by chance. */
const MIN_ROWS_UNDER_CORNER = 5;

function stepsOf(numbers: ClassifiedCell[]): number[] {
  return numbers.slice(1).map(({ value }, at) => value - numbers[at].value);
}

function isOrdered(numbers: ClassifiedCell[]): boolean {
  const steps = stepsOf(numbers);
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

function areYears(numbers: ClassifiedCell[]): boolean {
  return numbers.length > 0 && numbers.every(({ value, whole }) => whole && isLikelyYear(value));
}

function isEvenlySpaced(numbers: ClassifiedCell[]): boolean {
  const [first, ...others] = stepsOf(numbers);
  return (
    others.length > 0 &&
    first !== 0 &&
    others.every((step) => Math.abs(step - first) < 1e-6 * Math.abs(first))
  );
}

function isLongOrWholeRun(numbers: ClassifiedCell[]): boolean {
  const areWhole = numbers.length > 1 && numbers.every(({ whole }) => whole);
  return isOrdered(numbers) && (numbers.length >= MIN_ORDERED || areWhole);
}

function isLongEvenRun(numbers: ClassifiedCell[]): boolean {
  return numbers.length >= MIN_ORDERED && isEvenlySpaced(numbers);
}

/** The same ordered run under each of several headings, as `10,20,10,20`. */
function isRepeatedRun(numbers: ClassifiedCell[]): boolean {
  const length = numbers.findIndex(({ value }, at) => at > 0 && value === numbers[0].value);
  return (
    length > 1 &&
    numbers.length % length === 0 &&
    isOrdered(numbers.slice(0, length)) &&
    numbers.every(({ value }, at) => value === numbers[at % length].value)
  );
}

/** How sure it is that the record's numbers are names; undefined if nothing suggests it. */
export function numbersAsNames(
  record: TextRecord,
  { scorer, rows: sampled }: Body,
): 'sure' | 'doubtful' | undefined {
  const { classifier } = scorer;
  const classified = record.cells.map((cell) => classifier.classify(cell));
  const columns = classified.flatMap(({ kind }, column) => (kind === 'number' ? [column] : []));
  const { matches, mismatches } = scorer.tally(record.cells);
  if (matches > columns.length) return undefined;
  const below = sampled.filter(({ start }) => start > record.start);
  const line = record.cells.join();
  // The header may come again further down, perhaps with other years.
  const isHeaderAgain = ({ cells }: TextRecord): boolean =>
    cells.join() === line || (cells[0] === record.cells[0] && hasCountingNames(cells, classifier));
  const rows = below.filter((row) => !isHeaderAgain(row));
  if (2 * rows.length <= below.length) return undefined;

  const numbersIn = ({ cells }: TextRecord): ClassifiedCell[] =>
    columns.map((column) => classifier.classify(cells[column]));
  const numbers = numbersIn(record);
  const setsApart = (pattern: (numbers: ClassifiedCell[]) => boolean): boolean =>
    pattern(numbers) &&
    rows.filter((row) => pattern(numbersIn(row))).length <= MAX_SHARE_IN_ROWS * rows.length;
  const byLength = mismatches > 0 || matches >= MIN_SURE_NUMBERS ? 'sure' : 'doubtful';
  if (setsApart(areYears)) return byLength;
  // A word above a column of values is a name, so the numbers beside it may be names too.
  if (mismatches > 0)
    return [isLongOrWholeRun, isRepeatedRun, isLongEvenRun].some(setsApart) ? 'sure' : undefined;

  const isLabelled = classified[0].kind !== 'number';
  const fromZero = numbers[0]?.value === 0 && numbers.every(({ whole }) => whole);
  const unusual = record.cells.filter((cell, column) => scorer.cost(cell, column) > 0).length;
  const isLong = isLabelled && numbers.length >= MIN_ORDERED;
  if ((isLong || ((isLabelled || fromZero) && unusual > 0)) && setsApart(isEvenlySpaced))
    return byLength;
  if (!isLong) return undefined;
  const isUnlikeRows = 2 * unusual > numbers.length;
  if (isUnlikeRows && setsApart(isRepeatedRun)) return 'doubtful';
  const orderCounts = isUnlikeRows || numbers.length >= MIN_ORDERED_ALONE;
  return orderCounts && setsApart(isOrdered) ? 'doubtful' : undefined;
}

/** `,220.0` or `,0.5,2,1`: only the first cell is blank, above a column that the rows always fill. */
export function hasEmptyCorner(
  { cells, count, start }: TextRecord,
  { scorer, rows }: Body,
): boolean {
  const { width, hints } = scorer;
  const isFull = cells.every(
    (cell, column) => isFilled(cell) === (column > 0 && hints[column]?.kind !== 'blank'),
  );
  const isFirst = start <= rows[0].start;
  return (
    width > 1 &&
    count === width &&
    isFull &&
    isFirst &&
    hints[0].neverBlank &&
    rows.length > MIN_ROWS_UNDER_CORNER
  );
}
