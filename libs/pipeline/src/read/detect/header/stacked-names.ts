// Headers of several rows: whether two rows belong together, and the names that they make. A merged
// cell has its text in its first column only.
import { isTyped, type ColumnHint, type RowScorer } from '../../records/column-hints.js';
import {
  filledCount,
  hasRepeats,
  isFilled,
  isKeyAndValue,
  isSettingKey,
  usedWidth,
} from '../../records/line-kinds.js';
import type { TextRecord } from '../../records/record-reader.js';
import { indexNameCount } from '../../records/header-rows.js';

/** A label above a group of columns is seldom longer; a title often is. */
const MAX_LABEL_WORDS = 5;
/** The same in the middle of the line, where titles stand, and for the first part of one name. */
const MAX_SHORT_LABEL_WORDS = 2;
/** Denser labels are more likely the first words of names that wrap. */
const MIN_COLUMNS_PER_CAPTION = 3;

/** `Day,Transport,,Other` above `,Bus,Train,`: each row has names in the gaps of the other. */
function interlocks(upper: string[], lower: string[]): boolean {
  const startsUnderLabel = (cell: string, column: number): boolean =>
    !isFilled(cell) || isFilled(lower[column - 1]) || isFilled(upper[column]);
  return (
    upper.some((cell, column) => isFilled(cell) && !isFilled(lower[column])) &&
    lower.some((cell, column) => isFilled(cell) && !isFilled(upper[column])) &&
    lower.every(startsUnderLabel)
  );
}

/** `,Air,,Sea,` above `day,lo,hi,lo,hi`: the labels tell apart names that repeat. */
export function labelsGroups(upper: string[], lower: string[], hints: ColumnHint[]): boolean {
  const labels = new Set(upper.filter(isFilled)).size;
  return (
    labels > 1 &&
    labels < filledCount(lower) &&
    hasRepeats(lower) &&
    !hasRepeats(joinNames([upper, lower], hints))
  );
}

/** Whether the upper row needs the lower one, to name its blank columns or tell its repeats apart. */
export function isCompletedBy(upper: string[], lower: string[], hints: ColumnHint[]): boolean {
  return labelsGroups(upper, lower, hints) || interlocks(upper, lower);
}

/** Whether a lone cell above distinct names is a title, rather than a label for some of them. */
function isTitleAbove(upper: string[], lower: string[], hints: ColumnHint[]): boolean {
  const column = upper.findIndex(isFilled);
  if (filledCount(upper) !== 1 || !isFilled(lower[column])) return false;
  const [first, last] = [lower.findIndex(isFilled), lower.findLastIndex(isFilled)];
  const words = upper[column].trim().split(/\s+/).length;
  if (column === first || words > MAX_LABEL_WORDS) return true;
  if (hasRepeats(lower)) return false;
  const kindAt = (at: number): string | undefined => hints.at(at)?.kind;
  const startsGroup =
    column < last && kindAt(column + 1) === kindAt(column) && kindAt(column - 1) !== kindAt(column);
  const isCentred = column < last && Math.abs(2 * column - first - last) <= 2;
  const isShort = words <= MAX_SHORT_LABEL_WORDS && !/\p{L}[^\p{L}\r\n]*\d{4}/u.test(upper[column]);
  return startsGroup ? isCentred && !isShort : isCentred || !isShort;
}

/** A title on the left and a remark on the right, such as the unit or the page, above complete names. */
function isCaptionAbove(upper: string[], lower: string[]): boolean {
  const labels = upper.filter(isFilled);
  const isSparse = MIN_COLUMNS_PER_CAPTION * labels.length <= filledCount(lower);
  const isComplete =
    !hasRepeats(lower) && upper.every((cell, column) => !isFilled(cell) || isFilled(lower[column]));
  const spansLine = isFilled(upper[0]) && isFilled(upper[usedWidth(lower) - 1]);
  return isSparse && isComplete && (spansLine || labels.some((label) => label.includes(':')));
}

/** Whether a row is words where the rows have values. One word repeated is more likely a marker. */
export function isRowOfNames({ cells }: TextRecord, scorer: RowScorer): boolean {
  const { matches, mismatches } = scorer.tally(cells);
  if (!scorer.hasTypes || scorer.width === 1 || mismatches <= matches) return false;
  const labelsValues = isTyped(scorer.hints[0].kind) && matches === 0 && cells.every(isFilled);
  return new Set(cells.slice(labelsValues ? 0 : 1)).size > 1 || scorer.width === 2;
}

/** Whether names go on from one row to the next. `apart` says that a blank line lies between. */
export function isStacked(
  upper: TextRecord,
  lower: TextRecord,
  scorer: RowScorer,
  apart: boolean,
): boolean {
  const { width, hasTypes, hints, classifier } = scorer;
  if (width === 1 || upper.count !== lower.count || upper.cells[0] === 'TOA5') return false;
  if (upper.cells.join() === lower.cells.join()) return hasTypes && !apart;
  const isName = (cell: string): boolean =>
    !isTyped(classifier.classify(cell).kind) || /^\s*\d{4}\s*$/.test(cell);
  if (!isRowOfNames(lower, scorer)) return false;
  const hasGroups = labelsGroups(upper.cells, lower.cells, hints);
  // The labels of groups may be values, such as dates or doses.
  if (!upper.cells.every(isName)) return hasGroups && !apart;

  const interlocked = interlocks(upper.cells, lower.cells);
  const margin = hints.findIndex(({ kind }) => kind !== 'blank');
  const cells = upper.cells.slice(isFilled(lower.cells[0]) ? 0 : margin);
  if (cells.length > 0 && isKeyAndValue(cells, classifier))
    return interlocked && !apart && !isSettingKey(cells[0]);
  if (apart) return interlocked || hasGroups;
  return (
    !isCaptionAbove(upper.cells, lower.cells) && !isTitleAbove(upper.cells, lower.cells, hints)
  );
}

/**
 * Repeats each label of a row over the columns that it spans. A blank to the right of a label may
 * also be just a blank, as in `,Air,,Wind` above `day,temp,rain,speed`, so merging must show:
 * names repeat below, or some stand in this row alone, or every label has a blank beside it.
 */
function spread(rows: string[][], at: number, hints: ColumnHint[]): string[] {
  const [cells, higher, lower] = [rows[at], rows.slice(0, at), rows.slice(at + 1)];
  const isNamedIn = (stack: string[][], column: number): boolean =>
    stack.some((row) => isFilled(row[column]));
  const isSure =
    lower.some(hasRepeats) || cells.some((cell, column) => cell && !isNamedIn(lower, column));
  const allHaveRoom = cells.every((cell, column) => !cell || cells[column + 1] === '');
  if (!isSure && !allHaveRoom) return cells;
  // Such labels divide the whole row among them, so a group may hold columns of several kinds.
  const dividesRow = allHaveRoom && cells[0] !== '' && cells.filter(Boolean).length > 1;
  let start = -1;
  return cells.map((cell, column) => {
    const { kind } = hints[column];
    const isAlike = isSure || dividesRow || kind === 'blank' || kind === hints[start]?.kind;
    if (!isNamedIn(lower, column)) start = -1;
    else if (cell) start = column;
    else if (!isAlike || isNamedIn(higher, column)) start = -1;
    return start < 0 ? cell : cells[start];
  });
}

/** One name for each hint. Stacked rows are joined with a space. Aligned text has no merged cells. */
export function joinNames(rows: string[][], hints: ColumnHint[], mayMerge = true): string[] {
  if (rows.length === 1) return hints.map((_, column) => rows[0][column] ?? '');
  const indexNames = rows[rows.length - 1]?.slice(0, indexNameCount(rows)) ?? [];
  const trimmed = rows.map((cells) => hints.map((_, column) => cells[column]?.trim() ?? ''));
  const stack = mayMerge ? trimmed.map((_, at) => spread(trimmed, at, hints)) : trimmed;
  return hints.map(
    (_, column) =>
      indexNames[column] ??
      stack
        .map((cells) => cells[column])
        .filter(Boolean)
        .join(' '),
  );
}
