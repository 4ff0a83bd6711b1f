// What is known about a line if it is read as names. evidence.ts turns these facts into costs.
import { isTyped } from '../../records/column-hints.js';
import {
  couldBeNames,
  filledCount,
  hasValues,
  isComment,
  isFilled,
  usedWidth,
} from '../../records/line-kinds.js';
import type { TextRecord } from '../../records/record-reader.js';
import { isSpaced } from '../../records/scanner.js';
import { isSpacedOut, type NamesRow } from './as-names.js';
import type { Line } from './line.js';

/** Names in a remark count for less, since any remark is words above values. */
const REMARK_FACTOR = 0.6;
/** Above 1, so that short names in a remark beat the first row of a table that has only words. */
const REMARK_ABOVE_WORDS_FACTOR = 1.1;
/** What is left to a row of one repeated word, as R writes above a matrix. */
const ONE_NAME_FACTOR = 0.25;
/** Words that hold a sentence together. A column is hardly ever called so. */
const FUNCTION_WORDS = new Set(
  'the are these this was were with which that have been and of for is by not der die das und ist mit les des est sont pour'.split(
    ' ',
  ),
);
/** So many words make a clause. A name in a remark is shorter. */
const MIN_CLAUSE_WORDS = 4;

export interface Names {
  line: Line;
  row: NamesRow;
}

/** From 0 to 1: how much the content counts. Names seldom repeat, whereas units and settings do. */
export function clarityOf({ line, row }: Names): number {
  const names = row.cells.map((cell) => cell.trim()).filter(Boolean);
  const distinct = new Set(names).size;
  const ofRepeats = Math.max((distinct / names.length) ** 2, distinct === 1 ? ONE_NAME_FACTOR : 0);
  if (!row.isRemark) return ofRepeats;
  const { gap } = line.top.columns.reader.syntax;
  const isTerse = gap === 0 && names.every((name) => name.split(' ').length <= 2);
  return ofRepeats * (!line.scorer.hasTypes && isTerse ? REMARK_ABOVE_WORDS_FACTOR : REMARK_FACTOR);
}

/** The share of words above values, if they are most of the cells; else 0. */
export function shareOfWords({
  line: { scorer, top },
  row: { cells, count, start },
}: Names): number {
  if (!scorer.hasTypes) return 0;
  if (count !== scorer.width) {
    const words = cells.filter((cell) => scorer.classifier.classify(cell).kind === 'text').length;
    return 2 * words > filledCount(cells) ? words / count : 0;
  }
  const { matches, mismatches } = scorer.tally(cells);
  const typed = scorer.hints.filter(({ kind }) => isTyped(kind)).length;
  // `10m` or `1USD` is a name above numbers that have no letters.
  const hasLetters = (cell = ''): boolean => /[^\P{L}eE]/u.test(cell);
  const below = top.body.rows.filter(
    (other) => other.start > start && hasValues(other.cells, scorer.classifier),
  );
  const lettered = cells.filter(
    (cell, column) =>
      scorer.hints[column].kind === 'number' &&
      hasLetters(cell) &&
      scorer.classifier.classify(cell).kind === 'number' &&
      !below.some((other) => hasLetters(other.cells[column])),
  ).length;
  const words = mismatches + (lettered > 1 ? lettered : 0);
  return 2 * words > mismatches + matches ? words / typed : 0;
}

/** For a table of words: whether half of the cells recur below or share their column's pattern. */
export function isLikeRows({ line, row }: Names): boolean {
  const { scorer, rows } = line.top.body;
  const later = rows.filter(({ start }) => start > row.start);
  const below = later.filter(({ cells }) => cells.join() !== row.cells.join());
  if (below.length === 0) return later.length > 1;
  const shapeOf = (cell = ''): string =>
    cell
      .trim()
      .replace(/\d+/g, '9')
      .replace(/\p{L}+/gu, 'a');
  const alike = row.cells.filter((cell, column) => {
    if (!isFilled(cell)) return false;
    const patterned =
      /[\d@/]/.test(cell) && below.every(({ cells }) => shapeOf(cells[column]) === shapeOf(cell));
    return patterned || (scorer.width > 1 && below.some(({ cells }) => cells[column] === cell));
  });
  return 2 * alike.length >= filledCount(row.cells);
}

/** How the number of names compares with that of the columns. */
export function widthFit({
  line,
  row: { cells, count },
}: Names): 'equal' | 'one off' | 'far off' | 'none' {
  const { width, hints } = line.scorer;
  const named = usedWidth(cells);
  const used = hints.findLastIndex(({ kind }) => kind !== 'blank') + 1;
  if (count === 1 && width > 1)
    return width === 2 && !/\s/.test(cells[0].trim()) ? 'one off' : 'none';
  if (count >= used && named <= width) return 'equal';
  if (count >= used - 1 && named <= width + 1) return 'one off';
  return count > 2 && 2 * count > width && named <= 2 * width ? 'far off' : 'none';
}

/** Only the first cell is filled. Where other titles are not padded, the delimiters mark unnamed columns. */
export function isTitle({ line: { scorer, top, at }, row: { cells, count } }: Names): boolean {
  const hasOneColumn = scorer.hints.slice(1).every(({ kind }) => kind === 'blank');
  const above = top.records.at(at - 1);
  const isUnderBareTitle = at > 0 && above?.count === 1 && isFilled(above.cells[0]);
  return count > 1 && filledCount(cells.slice(1)) === 0 && !hasOneColumn && !isUnderBareTitle;
}

/** It is one of two lines, keys above values, in which some programs write their settings. */
export function isInSettingsTable({ line: { top, at, scorer }, row }: Names): boolean {
  const areKeysAndValues = (keys?: TextRecord, values?: TextRecord): boolean =>
    keys?.count === row.count &&
    values?.count === row.count &&
    (usedWidth(values.cells) > scorer.width || values.count < scorer.width) &&
    couldBeNames(keys.cells, scorer.classifier) &&
    hasValues(values.cells, scorer.classifier) &&
    scorer.tally(values.cells).mismatches > 0;
  const { records } = top;
  return (
    areKeysAndValues(records[at], records[at + 1]) || areKeysAndValues(records[at - 1], records[at])
  );
}

/** A sentence that was cut at its spaces, or a remark that was cut at its commas. */
export function isSentence({ line, row }: Names): boolean {
  const { reader } = line.top.columns;
  const isJoining = (word: string): boolean => FUNCTION_WORDS.has(word);
  const isClause = (words: string[]): boolean =>
    words.length >= MIN_CLAUSE_WORDS && words.some(isJoining);
  const cells = row.cells.map((cell) => cell.trim());
  if (!isSpaced(reader.syntax))
    return (
      Boolean(row.isRemark) &&
      /, \p{Ll}/u.test(reader.text(row)) &&
      cells.some((cell) => isClause(cell.split(' ')))
    );
  const endsSentence =
    cells.length >= MIN_CLAUSE_WORDS && /\p{Ll}{3}[.!?]$/u.test(cells[cells.length - 1]);
  return (
    !isSpacedOut(reader.text(row)) &&
    line.scorer.hasTypes &&
    (cells.some(isJoining) || endsSentence)
  );
}

/** `Column 2: depth` between spaces, or `# Place: Bergen, Norway`. */
export function isCutSetting({ line, row }: Names): boolean {
  if (!row.isRemark && !isSpaced(line.top.columns.reader.syntax)) return false;
  const [first, ...others] = row.cells.map((cell) => cell.trim());
  const isKey = (cell: string): boolean => /[:=](?:\s|$)|(?:^|\s)=/.test(cell);
  const hasOneKey =
    row.cells.filter((cell) => /^[^([]*=/.test(cell)).length === 1 &&
    (first.includes('=') || filledCount(row.cells) < line.scorer.width);
  return (
    hasOneKey || isKey(first) || (isSpaced(line.top.columns.reader.syntax) && others.some(isKey))
  );
}

/** Consecutive lines that begin with `@` are directives to a program. */
export function isDirective({ line: { top, at, cells } }: Names): boolean {
  return (
    cells[0].startsWith('@') &&
    [at - 1, at + 1].some((next) => top.records[next]?.cells[0].startsWith('@'))
  );
}

/** A lone word names one column, as R writes it, unless it opens or closes a list of settings. */
export function labelsSettings({ line: { top, at, scorer }, row }: Names): boolean {
  const isSetting = ({ cells }: TextRecord): boolean =>
    filledCount(cells) > 1 && !isComment(cells) && !scorer.fits(cells);
  return row.count === 1 && scorer.width > 1 && top.records.slice(0, at + 2).some(isSetting);
}
