// The columns beside the axis that tell when or where a row was taken, and so measure nothing: clocks,
// counters of steps and cycles, and the coordinates of a place that does not move.
import { isNumeric, type Table, type TableColumn } from '../../core/profile/table.js';
import { rangeOf } from '../../stats/arrays/reductions.js';
import { risesAndFalls } from '../../stats/series/series.js';
import { quantityOf } from './axis-quantities.js';
import { firstValues } from './column-head.js';
import { isCoordinateName, isCounterName, wordsOf } from './column-names.js';

/** These two bound the work. */
const MAX_ROWS = 100_000;
const MAX_COLUMNS = 20;
/** A clock starts again with each step of a run. A measured duration falls in about half of the rows. */
const MAX_FALLS = 0.15;
/** About 100 m, which a receiver that stands still does not leave. */
const MAX_DEGREES = 0.001;
const STEP_NAMES =
  /^(cyc(le)?|step|loop|segment|ns|rec)( (no|nr|num|number|index|count|id|[cp]))?$/;

function isClock(values: Float64Array): boolean {
  const { rises, falls } = risesAndFalls(values);
  return rises > 0 && falls <= Math.max(1, MAX_FALLS * (rises + falls));
}

function isFixed(values: Float64Array): boolean {
  const [low, high] = rangeOf(values);
  return high - low <= MAX_DEGREES;
}

function testFor(column: TableColumn): ((values: Float64Array) => boolean) | undefined {
  const { name, type, unit } = column;
  if (isCoordinateName(name)) return isFixed;
  if (type === 'integer' && unit === null && STEP_NAMES.test(wordsOf(name))) return () => true;
  const counts =
    type === 'time' ||
    /^(decimal )?date$/.test(wordsOf(name)) ||
    isCounterName(name) ||
    quantityOf(column)?.role === 'elapsed';
  return counts ? isClock : undefined;
}

/** `others` are the columns that are neither axis nor key. */
export function clocksOf(folder: string, { rows }: Table, others: TableColumn[]): string[] {
  const named = others.flatMap((column) => {
    const test = (isNumeric(column) || column.type === 'time') && testFor(column);
    return test ? { column, test } : [];
  });
  return named
    .slice(0, MAX_COLUMNS)
    .filter(({ column, test }) => test(firstValues(folder, column, Math.min(rows, MAX_ROWS))))
    .map(({ column }) => column.name);
}
