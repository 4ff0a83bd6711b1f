// Whether the rows of a table without an axis are a sequence, such as a logger's readings, or separate
// records. They are a sequence only if each value is like the one before, and no sorting explains that.
import { isNumeric, type Table, type TableColumn } from '../../core/profile/table.js';
import { mapped } from '../../stats/arrays/mapped.js';
import { presentValues } from '../../stats/arrays/present-values.js';
import { dot, rangeOf } from '../../stats/arrays/reductions.js';
import { ranksOf } from '../../stats/relations/ranks.js';
import { directionOf } from '../../stats/series/series.js';
import { firstValues, textHeadOf } from './column-head.js';
import { calendarPartOf, isIdentifierName, isTimeName } from './column-names.js';
import { readLevels } from './levels.js';
import { rowOrderOf } from './row-order.js';
import { hasSteadySteps } from './spacing.js';

/** These two bound the work. */
const MAX_ROWS = 20_000;
const MAX_COLUMNS = 12;
/** Shuffled values reach this many standard errors about once in a hundred columns. */
const MIN_Z = 2.3;
/** Records that are listed by place or by make are alike their neighbours too, but less than this. */
const MIN_SMOOTH_LAG = 0.7;
/** Two of three values are a peak or a dip in any sorted noise, and one of two in a random walk. */
const MAX_SMOOTH_TURNS = 0.6;
/** Numbers with no more levels, each in a few runs of rows, are settings or codes. */
const MAX_BLOCK_LEVELS = 30;
const MAX_RUNS_PER_LEVEL = 4;
/** Sorted groups of ten or more different values start again in a tenth of their steps at most. */
const MAX_RESTART_SHARE = 0.1;
/** A sawtooth moves in each row. Sorted measurements often repeat. */
const MAX_CHANGE_SHARE = 0.9;
/** A rounded ramp moves by one unit or two. */
const MAX_STEP_RATIO = 3;
/** With more measures, a table is more likely records whose sorting column was left out. */
const MAX_PLAIN_MEASURES = 4;

/** Dates that the rows do not follow, identifiers and names mark rows as separate things. */
function namesItsRows(folder: string, { columns, rows }: Table): boolean {
  if (columns.some(({ name, type }) => type === 'datetime' || isIdentifierName(name))) return true;
  const text = columns.find(({ type, count }) => type === 'text' && count > rows / 2);
  return text !== undefined && !readLevels(folder, text, rows, Math.min(rows / 2, 1000));
}

/** The steps between neighbours that differ. */
function stepsOf(values: Float64Array): Float64Array {
  const steps = mapped(values.subarray(1), (value, i) => value - values[i] || NaN);
  return presentValues(steps, steps);
}

function isInBlocks(values: Float64Array): boolean {
  const runs = 1 + stepsOf(values).length;
  if (runs > Math.min(values.length / 2, MAX_RUNS_PER_LEVEL * MAX_BLOCK_LEVELS)) return false;
  const levels = new Set(values).size;
  return levels <= MAX_BLOCK_LEVELS && runs <= MAX_RUNS_PER_LEVEL * levels;
}

/** Whether the values go one way but for a few fresh starts, and repeat, as those that rows were sorted by do. */
function isSortedInGroups(values: Float64Array): boolean {
  const steps = stepsOf(values);
  const falls = steps.filter((step) => step < 0).length;
  const restarts = Math.min(falls, steps.length - falls);
  return (
    restarts > 0 &&
    restarts <= MAX_RESTART_SHARE * steps.length &&
    steps.length < MAX_CHANGE_SHARE * values.length
  );
}

/** A counter or a ramp rises evenly. Sorted measurements do not, and now and then repeat a value. */
function isRamp(values: Float64Array): boolean {
  const steps = stepsOf(values).map(Math.abs);
  const [least, most] = rangeOf(steps);
  if (steps.length < values.length - 1 && most > MAX_STEP_RATIO * least) return false;
  const rising = values[0] < values[values.length - 1] ? values : values.toReversed();
  return hasSteadySteps(rising, rowOrderOf(rising));
}

/** The rank correlation of each value with the one before. */
function lagOf(values: Float64Array): number {
  const ranks = ranksOf(values);
  return dot(ranks.subarray(1), ranks.subarray(0, -1)) / dot(ranks, ranks);
}

function followsItself(values: Float64Array): boolean {
  return lagOf(values) * Math.sqrt(values.length) + 1 / Math.sqrt(values.length) >= MIN_Z;
}

function isSmooth(values: Float64Array): boolean {
  const steps = stepsOf(values);
  const turns = steps.filter((step, i) => step * steps[i - 1] < 0).length;
  return turns <= MAX_SMOOTH_TURNS * (steps.length - 1) && lagOf(values) >= MIN_SMOOTH_LAG;
}

/** Whether there are a month and a day without their year, and each row is on a later day. */
function followsCalendar(folder: string, { columns, rows }: Table): boolean {
  const [months, days] = ['month', 'day'].map((part) => {
    const column = columns.find((one) => isNumeric(one) && calendarPartOf(one.name) === part);
    return column && firstValues(folder, column, Math.min(rows, MAX_ROWS));
  });
  return (
    !!months &&
    !!days?.every((day, i) => i === 0 || months[i] !== months[i - 1] || day > days[i - 1]) &&
    isInBlocks(months)
  );
}

/** Texts such as `1-01` and `1-02` number the periods, and neither name nor group the rows. */
function numbersPeriods(folder: string, column: TableColumn): boolean {
  if (column.type !== 'text' || !isTimeName(column.name)) return false;
  return textHeadOf(folder, column).every((text) => /^\d+\D\d+$/.test(text));
}

export function isSequence(folder: string, whole: Table): boolean {
  const table = {
    ...whole,
    columns: whole.columns.filter((column) => !numbersPeriods(folder, column)),
  };
  if (namesItsRows(folder, table)) return false;
  if (followsCalendar(folder, table)) return true;
  const varying = table.columns
    .filter(isNumeric)
    .slice(0, MAX_COLUMNS)
    .map((column) => firstValues(folder, column, Math.min(table.rows, MAX_ROWS)))
    .filter((values) => values.some((value) => value !== values[0]));
  const unblocked = varying.filter((values) => !isInBlocks(values));
  const measures = unblocked.filter((values) => directionOf(values) === 'mixed');
  const sorted = unblocked.filter((values) => !measures.includes(values) && !isRamp(values));
  const hasCategory = table.columns.some(
    (column) =>
      column.array === null &&
      column.count > table.rows / 2 &&
      !readLevels(folder, column, table.rows, 1),
  );
  if (hasCategory && varying.some(isSortedInGroups)) return false;
  const mayBeSorted = hasCategory || sorted.length > 0 || unblocked.length < varying.length;
  if (measures.length === 0) return !mayBeSorted && unblocked.length > 0;
  if (!mayBeSorted && measures.length <= MAX_PLAIN_MEASURES) return measures.some(followsItself);
  // A measure that goes with the one that the rows were sorted by is smooth too.
  return 2 * measures.filter(isSmooth).length >= measures.length + Math.min(1, sorted.length);
}
