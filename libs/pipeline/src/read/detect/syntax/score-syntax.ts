// Scores a syntax from 0 to 1 by the records it gives: their widths should agree, and their cells
// should look like values or words, not like pieces of a row. The figures are judgements whose
// order matters most.
import { SPACE } from '../../../core/bytes/bytes.js';
import type { CellClassifier } from '../../records/column-hints.js';
import { digitCount, isMostlyDigits } from '../../records/digits.js';
import { MAX_HEADER_ROWS } from '../../records/header-rows.js';
import { filledCount, hasValues } from '../../records/line-kinds.js';
import type { TextRecord } from '../../records/record-reader.js';
import type { Syntax } from '../../records/scanner.js';
import { contentOf } from '../sample/content.js';

/** Cell scores. A wrong delimiter seldom yields numbers or dates, but often yields words. */
const TYPED_CELL = 1;
const BLANK_CELL = 0.8;
const WORDS_CELL = 0.6;
/** In aligned text, a blank cell may be only the room under a name that stands beside its column. */
const BLANK_IN_ALIGNED = 0.55;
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
/** The rows of another table, above or below, speak for the delimiter almost as the main ones do. */
const OTHER_TABLE = 0.8;
/** Fewer lines of one width may be chance. */
const MIN_RUN = 3;
/** Words above or below the table count this much, so that a preamble costs little. */
const AROUND_TABLE = 0.1;
/** A short number doubles a line's weight. The limit keeps a few long lines from deciding alone. */
const DIGITS_PER_WEIGHT = 4;
const MAX_WEIGHED_DIGITS = 24;
/** One name above rows of several cells suggests a single column whose cells hold the delimiter. */
const LONE_NAME = 0.7;
/** As in `1,234,567`. More values than this under a lone word are columns under a title. */
const MAX_PIECES_OF_NUMBER = 3;
/** A header that is one name short suggests the same, but less: row labels often have no name. */
const NAME_SHORT = 0.85;
/** Words above aligned columns that are not as many decide a close score only: names may hold spaces. */
const OTHER_NAMES = 0.9;

/** A delimiter with no space after it, a run of spaces, or a delimiter or quotes at the edge. */
const UNLIKE_WORDS = /\t|\||[,;^~]\S|\S {2,}\S|^[,;]|[,;]$|^(["']).*\1$|\p{Cc}(?<![\r\n])/u;
const TWO_NUMBERS = /^[-+]?\d*\.\d[-+\deE]* [-+]?\d*\.\d/;

export interface SyntaxScore {
  score: number;
  width: number;
  /** How many records have that width, out of how many. */
  agreeing: number;
  records: number;
  /** How many have quotes that do not pair up. */
  unpaired: number;
  /** The rows start at the top, or with a header of their own width. */
  hasOwnTop: boolean;
}

function cellScore(cell: string, classifier: CellClassifier, blank: number): number {
  const { kind } = classifier.classify(cell);
  if (kind === 'blank') return blank;
  if (kind !== 'text') return TYPED_CELL;
  const text = cell.slice(0, 200).trim();
  if (UNLIKE_WORDS.test(text) || TWO_NUMBERS.test(text)) return PIECE_OF_ROW;
  return /^"|\s"|"\s.*"/.test(text) ? QUOTES_INSIDE : WORDS_CELL;
}

/** A line weighs more the more digits it has, so that the data outrank settings and prose. */
function weightOf({ cells }: TextRecord): number {
  const text = cells.join('');
  const digits = digitCount(text);
  // A setting has a number or two, whereas a row with long texts still has many digits.
  const isRow = isMostlyDigits(text) || digits >= MAX_WEIGHED_DIGITS / 2;
  return 1 + (isRow ? Math.min(digits, MAX_WEIGHED_DIGITS) / DIGITS_PER_WEIGHT : 0);
}

/** The commonest width. Lines of one or two cells count less, since they are often titles or settings. */
export function commonWidth(records: TextRecord[], weights?: number[]): number {
  const byWidth = new Map<number, number>();
  records.forEach(({ count }, at) =>
    byWidth.set(count, (byWidth.get(count) ?? 0) + (weights?.[at] ?? 1) * Math.min(count, 3)),
  );
  return [...byWidth].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 1;
}

/** The first and last record of this width. One that stands far from all others has it by chance. */
function extentOf(records: TextRecord[], width: number): [first: number, last: number] {
  const all = records.flatMap(({ count }, at) => (count === width ? [at] : []));
  const close = all.filter(
    (at, index) => at - all[index - 1] <= MIN_RUN || all[index + 1] - at <= MIN_RUN,
  );
  const rows = 2 * close.length > all.length ? close : all;
  return [rows[0], rows[rows.length - 1]];
}

/** For each record, whether it is one of a run of equal width, as the rows of any table are. */
function inRuns(records: TextRecord[]): boolean[] {
  const marks = records.map(() => false);
  let start = 0;
  records.forEach(({ count }, at) => {
    if (records[at + 1]?.count === count) return;
    if (count > 1 && at + 1 - start >= MIN_RUN) marks.fill(true, start, at + 1);
    start = at + 1;
  });
  return marks;
}

export function scoreSyntax(
  sample: TextRecord[],
  classifier: CellClassifier,
  { delimiter, gap }: Syntax,
): SyntaxScore {
  const isAligned = gap > 0;
  const blank = delimiter === SPACE ? BETWEEN_SPACES : isAligned ? BLANK_IN_ALIGNED : BLANK_CELL;
  const records = contentOf(sample);
  const weights = records.map(weightOf);
  const width = commonWidth(records, weights);
  const [first, last] = extentOf(records, width);
  const rows = records.slice(first, last + 1).filter(({ count }) => count === width);
  const isInRun = inRuns(records);
  let [credit, weight, cellScores, rowWeight] = [0, 0, 0, 0];
  records.forEach(({ cells, count, badQuotes }, at) => {
    const isOutside = at < first || at > last;
    const isRemark = isOutside && !isMostlyDigits(cells.join(''));
    const ofOtherWidth = isOutside && isInRun[at] ? OTHER_TABLE : count > 1 ? OTHER_WIDTH : 0;
    const isRow = count === width && !isOutside;
    const ofWidth = isRow ? 1 : isRemark ? 0 : ofOtherWidth;
    credit += weights[at] * ofWidth * (badQuotes ? STRAY_QUOTES : 1);
    weight += weights[at] * (isRemark ? AROUND_TABLE : 1);
    if (!isRow) return;
    const sum = cells.reduce((total, cell) => total + cellScore(cell, classifier, blank), 0);
    cellScores += (weights[at] * sum) / cells.length;
    rowWeight += weights[at];
  });

  const above = records[first - 1];
  const hasTypes = ({ cells }: TextRecord): boolean => hasValues(cells, classifier);
  const hasHeader = rows.length > 1 && !hasTypes(rows[0]) && hasTypes(rows[1]);
  const meanCellScore = cellScores / rowWeight;
  const mayBeOneCell = width > 1 && (width <= MAX_PIECES_OF_NUMBER || meanCellScore < TYPED_CELL);
  const loneName =
    mayBeOneCell && first === 1 && above.count === 1 && above.next === rows[0].start && !hasHeader;
  const nameShort = above?.count === width - 1 && !hasHeader;
  const top = records.findIndex(
    (record, at) => at >= first && record.count === width && hasTypes(record),
  );
  const words = records
    .slice(Math.max(0, top - MAX_HEADER_ROWS), Math.max(0, top))
    .filter((record) => !hasTypes(record));
  const lacksNames =
    isAligned &&
    words.length > 0 &&
    words.every(({ count, cells }) => count !== width || 2 * filledCount(cells) <= width);
  const ofHeader = loneName ? LONE_NAME : nameShort ? NAME_SHORT : lacksNames ? OTHER_NAMES : 1;
  const score = (credit / weight) * meanCellScore * ofHeader;
  const hasOwnTop = first === 0 || hasHeader;
  const unpaired = records.filter(({ badQuotes }) => badQuotes).length;
  const counts = { agreeing: rows.length, records: records.length, unpaired };
  return { score: score || 0, width, ...counts, hasOwnTop };
}
