// Scores a syntax from 0 to 1 by the records it gives: their widths should agree, and their cells
// should look like values or words, not like pieces of a row. The figures are judgements whose
// order matters most.
import { isTyped, type CellClassifier } from '../../records/column-hints.js';
import { isComment } from '../../records/line-kinds.js';
import { isBlank, type TextRecord } from '../../records/record-reader.js';

/** Cell scores. A wrong delimiter seldom yields numbers or dates, but often yields words. */
const TYPED_CELL = 1;
const BLANK_CELL = 0.8;
const WORDS_CELL = 0.6;
/** Two spaces in a row are more often padding than a blank cell. */
const BETWEEN_SPACES = 0.4;
/** Quotes or delimiters left in a cell suggest that the line was cut in the wrong places. */
const QUOTES_INSIDE = 0.35;
const PIECE_OF_ROW = 0.2;
/**
 * A line of another width, or with stray quotes, gets some credit, since real files have damage.
 */
const OTHER_WIDTH = 0.3;
const STRAY_QUOTES = 0.7;
/** A line above the table counts as this much of a line, so that a preamble costs little. */
const ABOVE_TABLE = 0.1;
/** One name above rows of several cells suggests a single column whose cells hold the delimiter. */
const LONE_NAME = 0.7;
/** A header that is one name short suggests the same, but less: row labels often have no name. */
const NAME_SHORT = 0.85;

/** A delimiter with no space after it, a run of spaces, or a delimiter or quotes at the edge. */
const UNLIKE_WORDS = /\t|\||[,;^~]\S|\S {2,}\S|^[,;]|[,;]$|^(["']).*\1$|\p{Cc}(?<![\r\n])/u;

export interface SyntaxScore {
  score: number;
  width: number;
  /** How many records have that width, out of how many. */
  agreeing: number;
  records: number;
  /** The rows start at the top, or with a header of their own width. */
  hasOwnTop: boolean;
}

function cellScore(cell: string, classifier: CellClassifier, spaced: boolean): number {
  const { kind } = classifier.classify(cell);
  if (kind === 'blank') return spaced ? BETWEEN_SPACES : BLANK_CELL;
  if (kind !== 'text') return TYPED_CELL;
  const text = cell.slice(0, 200).trim();
  if (UNLIKE_WORDS.test(text)) return PIECE_OF_ROW;
  return /^"|\s"|"\s.*"/.test(text) ? QUOTES_INSIDE : WORDS_CELL;
}

/**
 * The commonest width. Lines of one or two cells count less, since they are often titles or
 * settings.
 */
export function commonWidth(records: TextRecord[]): number {
  const cellsByWidth = new Map<number, number>();
  for (const { count } of records)
    cellsByWidth.set(count, (cellsByWidth.get(count) ?? 0) + Math.min(count, 3));
  return [...cellsByWidth].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 1;
}

/** The records that may be rows: no blank ones, and no comments unless there is nothing else. */
export function contentOf(records: TextRecord[]): TextRecord[] {
  const filled = records.filter((record) => !isBlank(record));
  const uncommented = filled.filter(({ cells }) => !isComment(cells) || /^#[^\s#]/.test(cells[0]));
  return uncommented.length > 0 ? uncommented : filled;
}

export function scoreSyntax(
  sample: TextRecord[],
  classifier: CellClassifier,
  spaced: boolean,
): SyntaxScore {
  const records = contentOf(sample);
  const width = commonWidth(records);
  const rows = records.filter(({ count }) => count === width);
  const first = records.indexOf(rows[0]);
  const table = records.slice(first);
  const creditOf = ({ count, badQuotes }: TextRecord): number =>
    (count === width ? 1 : count > 1 ? OTHER_WIDTH : 0) * (badQuotes ? STRAY_QUOTES : 1);
  const agreement =
    table.reduce((sum, record) => sum + creditOf(record), 0) / (table.length + ABOVE_TABLE * first);

  const cells = rows.flatMap((row) => row.cells);
  const meanCellScore =
    cells.reduce((sum, cell) => sum + cellScore(cell, classifier, spaced), 0) / cells.length;
  const above = records[first - 1];
  const hasTypes = (row: TextRecord): boolean =>
    row.cells.some((cell) => isTyped(classifier.classify(cell).kind));
  const hasHeader = rows.length > 1 && !hasTypes(rows[0]) && hasTypes(rows[1]);
  const loneName =
    width > 1 && first === 1 && above.count === 1 && above.next === rows[0].start && !hasHeader;
  const nameShort = above?.count === width - 1 && !hasHeader;
  const score = agreement * meanCellScore * (loneName ? LONE_NAME : nameShort ? NAME_SHORT : 1);
  const hasOwnTop = first === 0 || hasHeader;
  return { score: score || 0, width, agreeing: rows.length, records: records.length, hasOwnTop };
}
