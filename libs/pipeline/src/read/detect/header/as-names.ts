// Reads a line as a row of the header. That may take another split than the rows do: the line may
// be a comment, stand in quotes, or have spaces within its names.
import { isProse } from '../../records/line-kinds.js';
import type { RecordReader, TextRecord } from '../../records/record-reader.js';
import { isSpaced } from '../../records/scanner.js';
import { placeWords, type Span } from './place-words.js';

/** Besides `#` and `//`, programs begin their remarks with these. */
const MARK = /^\s*(?:#+|\/\/+|[%*;!~'$]+)/;
/** The names may have a delimiter of their own. Each run of blanks is tried only from its start. */
const NAME_DELIMITERS = [
  /(?<!\s)\s*\t\s*/,
  /\s{2,}/,
  /(?:(?<!\s)\s+)?,\s*/,
  /(?:(?<!\s)\s+)?;\s*/,
  /(?:(?<!\s)\s+)?\|\s*/,
];

export interface NamesRow extends TextRecord {
  /** The line is a remark, and the cells are without its mark. */
  isRemark?: boolean;
  /** The words were given to the columns by their positions. */
  isPlaced?: boolean;
}

type Split = Pick<NamesRow, 'cells' | 'isPlaced'> & { badQuotes?: false };

export interface Columns {
  reader: RecordReader;
  width: number;
  spans: Span[] | undefined;
}

export function markOf(text: string): string | undefined {
  return MARK.exec(text)?.[0].trim()[0];
}

/** Whether words are indented or stand apart, as those above columns do and those of a sentence do not. */
export function isSpacedOut(line: string): boolean {
  return /^ {4}|\S(?: {2}|\t)\s*\S/.test(withoutMark(line));
}

function withoutMark(line: string): string {
  return line.replace(MARK, (mark) => ' '.repeat(mark.length));
}

/** Between spaces, `Time (s)` is one name. */
function withUnitsJoined(cells: string[]): string[] {
  const joined = cells
    .join('\n')
    .replace(/\n?[([][^()[\]]*[)\]]/g, (unit) => unit.replaceAll('\n', ' '));
  return joined.split('\n').map((cell) => cell.trim());
}

function splitSpaced(text: string, words: string[], { width, spans }: Columns): Split {
  // `~A` or `#L` says that the names follow, and a list of them may stand in brackets.
  const inner = /^\((".*")\)$/.exec(text.trim())?.[1] ?? /^[ ~#][A-Z] +(.*)/.exec(text)?.[1];
  const innerWords = inner?.match(/"[^"]*"|\S+/g)?.map((word) => word.replaceAll('"', ''));
  if (innerWords?.length === width) return { cells: innerWords, badQuotes: false };
  const isListed = words.length > 1 && words.slice(0, -1).every((word) => /[,;]$/.test(word));
  const splits = NAME_DELIMITERS.map((delimiter) => text.trim().split(delimiter));
  const single = text.trim().split(/\s+/);
  const ways = isListed
    ? splits
    : [words, withUnitsJoined(words), ...splits, withUnitsJoined(single)];
  const fitting = ways.find(({ length }) => length === width);
  if (fitting) return { cells: fitting };
  if (isListed) return { cells: words.map((word) => word.replace(/[,;]$/, '')) };
  const placed = spans && isSpacedOut(text) ? placeWords(text, spans) : undefined;
  return placed ? { cells: placed, isPlaced: true } : { cells: words };
}

/** One cell that holds a name for each column. Two pieces are more likely a key and its value. */
function withOwnDelimiter({ cells, count }: TextRecord, width: number): string[] | undefined {
  if (count > 1 || width <= 2 || /[:=]/.test(cells[0])) return undefined;
  const splits = NAME_DELIMITERS.map((delimiter) => cells[0].trim().split(delimiter));
  return splits.find((names) => names.length === width && !names.some(isProse));
}

/** A remark may line its names up with a second delimiter, and repeat its mark before each. */
function ofRemark(cells: string[], width: number): string[] {
  const filled = cells.filter((cell) => cell !== '');
  const names = cells.length > width && cells[0] !== '' && filled.length === width ? filled : cells;
  const areMarked = names.slice(1).every((name) => /^#./.test(name));
  return areMarked ? names.map((name) => name.replace(/^#/, '')) : names;
}

/** `isRemark` says that the mark at the start of the line is no part of the first name. */
export function asNames(
  record: TextRecord,
  columns: Columns,
  isRemark: boolean,
): NamesRow | undefined {
  const { reader, width } = columns;
  const isRowInQuotes = record.count === 1 && width > 1 && record.cells[0].includes('"');
  const inner = isRowInQuotes ? reader.parse(record.cells[0]) : undefined;
  if (inner?.length === width) return { ...record, cells: inner, count: width };
  const spaced = isSpaced(reader.syntax) && width > 1;
  const apart = !spaced && !isRemark && withOwnDelimiter(record, width);
  if (apart) return { ...record, cells: apart, count: width };
  const isHashAName = record.count === width && /^#(?:$| of )/.test(record.cells[0].trim());
  if (!spaced && (isHashAName || !isRemark)) return record;

  const line = reader.text(record);
  const text = isRemark ? withoutMark(line) : line;
  const words = isRemark
    ? reader.parse(reader.syntax.edges.length > 0 ? text : text.replace(/^ +/, ''))
    : record.cells;
  if (!words) return undefined;
  const split: Split = spaced
    ? splitSpaced(text, words, columns)
    : { cells: ofRemark(words, width) };
  const { cells } = split;
  const names = { ...record, ...split, count: cells.length, isRemark };
  if (!isRemark) return names;
  const fits = cells.length === width || (cells.length === width + 1 && cells[width] === '');
  if (isHashAName && !fits) return record;
  return fits && (width > 1 || !/\s/.test(cells[0])) ? names : undefined;
}
