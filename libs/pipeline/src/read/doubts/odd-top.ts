// The top of the table is not what it was taken for: the first row is unlike all others, or the
// names do not cover the columns.
import { counted } from '../../core/text/numbers.js';
import { isTyped } from '../records/column-hints.js';
import { MAX_HEADER_ROWS } from '../records/header-rows.js';
import { hasRepeats, isProse } from '../records/line-kinds.js';
import type { Doubt, Reading, SampledColumn } from './reading.js';

/** Fewer rows do not show what is usual. */
const MIN_ROWS = 8;
/** A first value this many ranges away from the others is no start-up effect of an instrument. */
const FAR_RANGES = 10;
/** Names stand close above their columns. */
const LINES_SEARCHED = 6;
/** Two or three columns under a list of settings are a spectrum or a curve, which often has no names. */
const MIN_DESCRIBED_COLUMNS = 4;

function startsOddly({ cells, notation }: SampledColumn, { classifier, plan }: Reading): boolean {
  if (notation.missingMarkers.includes(cells[0])) return false;
  const [first, ...others] = cells.map((cell) => classifier.classify(cell));
  // More rows of the header may follow the first.
  const later = others.slice(Math.min(MAX_HEADER_ROWS, others.length >> 2));
  if (first.kind === 'text') return later.every(({ kind }) => kind !== 'text');
  // Under a header, a far first value is a matter for the statistics.
  if (first.kind !== 'number' || plan.dialect.headerRows > 0) return false;
  const values = others.map(({ value }) => value).filter(Number.isFinite);
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const isWholeAlone = first.whole && first.value !== 0 && others.every(({ whole }) => !whole);
  return (
    isWholeAlone ||
    (Math.max(min - first.value, first.value - max) > FAR_RANGES * (max - min) && max > min)
  );
}

export function oddFirstRow(reading: Reading): Doubt | undefined {
  const { plan, columns, settings } = reading;
  const typed = columns.filter(({ type, count }) => type !== 'text' && count > 0);
  if (columns[0].cells.length < MIN_ROWS || settings.header !== undefined) return undefined;
  const odd = typed.filter((column) => startsOddly(column, reading)).length;
  const blank = typed.filter(({ cells }) => cells[0] === '').length;
  if (odd === 0 || 2 * odd < typed.length - blank) return undefined;
  const { headerRows, skipLines } = plan.dialect;
  const other = headerRows > 0 ? '' : `, and if it is a setting, --skip-lines ${skipLines + 1}`;
  return {
    sign: `The first row, on line ${plan.head.dataLine}, is unlike those below it`,
    remedy: `If it belongs to the header, use --header ${headerRows + 1}${other}.`,
  };
}

/** Whether a line has a word for about each column, however it is delimited. */
function mayName(text: string, width: number, { classifier }: Reading): boolean {
  const line = text.replace(/^[^\p{L}\d([]+/u, '');
  if (
    /^[^,;\t]*(?:=|:\s)/.test(line) ||
    (isProse(line) && /^\S+(?: \S+)+$/.test(line) && /\b(?:the|of|and|by|for)\b/.test(line))
  )
    return false;
  return [/[,;\t|]/, /\s{2,}/, /\s+(?![([])/].some((delimiter) => {
    const cells = line.split(delimiter).filter((cell) => cell.trim() !== '');
    const words = cells.filter((cell) => !isTyped(classifier.classify(cell).kind)).length;
    return words > 1 && words > 0.75 * cells.length && Math.abs(words - width) <= width / 3;
  });
}

/** Unquoted decimal commas give the rows one more cell than there are names. */
export function cutDecimals({ plan, columns }: Reading): Doubt | undefined {
  const [whole, fraction] = columns.slice(-2);
  const isUnnamed =
    plan.dialect.headerRows > 0 && columns.length > 1 && /^column_\d+$/.test(fraction.name);
  const areDigits =
    isUnnamed && whole.type === 'integer' && fraction.cells.every((cell) => /^\d*$/.test(cell));
  if (plan.dialect.delimiter !== ',' || plan.rendering || !areDigits) return undefined;
  const sign = `The last column has no name, and may hold the decimals of "${whole.name}"`;
  return {
    sign,
    remedy: 'If so, export the file again with another delimiter, or with decimal points.',
    column: whole.name,
  };
}

/** A header that is one name short leaves out that of the row labels. But those do not repeat. */
export function shiftedNames({ plan, columns }: Reading): Doubt | undefined {
  const [first] = columns;
  const { headerRows, names } = plan.head;
  const isShort = headerRows.at(0)?.length === names.length - 1 && names[0] === '';
  if (!isShort || first.type === 'datetime' || !hasRepeats(first.cells)) return undefined;
  return {
    sign: 'The header lacks one name, which was taken to be that of the first column',
    remedy:
      'If it is that of another, the names stand above the wrong columns: add it to the file, or skip the header with --skip-lines.',
  };
}

export function wordsAboveUnnamed(reading: Reading): Doubt | undefined {
  const { plan, columns, settings } = reading;
  const { skipped } = plan.head;
  const unnamed = columns.filter(({ name }) => /^column_\d+$/.test(name)).length;
  if (2 * unnamed <= columns.length || settings.header !== undefined) return undefined;
  const line = skipped
    .filter(({ text }) => /\p{L}/u.test(text))
    .slice(-LINES_SEARCHED)
    .findLast(({ text }) => mayName(text, columns.length, reading))?.line;
  const worded = skipped.filter(({ text }) => /\p{L}{3}/u.test(text)).length;
  if (line === undefined && unnamed >= MIN_DESCRIBED_COLUMNS && worded >= unnamed) {
    const sign = `${counted(unnamed, 'column')} have no names, although ${counted(worded, 'line')} of words stand above them`;
    const remedy =
      'If one of those is the header, use --skip-lines and --header 1; if none is, --header 0.';
    return { sign, remedy };
  }
  if (line === undefined) return undefined;
  return {
    sign: `${unnamed < columns.length ? 'Most' : 'The'} columns have no names, although words stand above them on line ${line}`,
    remedy: `If that is the header, use --skip-lines ${line - 1} --header 1.`,
  };
}
