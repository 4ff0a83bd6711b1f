// One column may hold the delimiter without quotes: the message of a log its spaces, or a date its
// comma. The rows then have more cells than the header has names. The sample is mended here, so that
// the columns can be learned from it; rows/realign.ts mends the rows as they are read.
import { COMMA, SPACE } from '../../../core/bytes/bytes.js';
import { isTyped, scorerOf, type CellClassifier } from '../../records/column-hints.js';
import { couldBeNames } from '../../records/line-kinds.js';
import type { RecordReader, TextRecord } from '../../records/record-reader.js';
import { isSpaced } from '../../records/scanner.js';
import { contentOf } from '../sample/content.js';
import { commonWidth } from './score-syntax.js';

/** One typed column can arise by chance in prose; two hardly do. */
const MIN_TYPED_COLUMNS = 2;
/** Each column is tried in turn, so the work grows with the square of this. */
const MAX_NAMES = 30;
/** If this share of the rows has one width, the others are more likely damaged than wordy. */
const REGULAR_SHARE = 0.8;
/** Enough to tell the type of each column. */
const ROWS_TRIED = 20;

function withWordsJoined(
  record: TextRecord,
  column: number,
  width: number,
  joint = ' ',
): TextRecord {
  const words = record.count - width + 1;
  const text = record.cells.slice(column, column + words).join(joint);
  return { ...record, count: width, cells: record.cells.toSpliced(column, words, text) };
}

function joinWords(
  records: TextRecord[],
  reader: RecordReader,
  classifier: CellClassifier,
): TextRecord[] {
  const { delimiter, gap, edges } = reader.syntax;
  if (delimiter !== SPACE && (gap !== 1 || edges.length > 0)) return records;
  const [names, ...rows] = contentOf(records);
  if (!names || names.count > MAX_NAMES || !couldBeNames(names.cells, classifier)) return records;
  const [width, common] = [names.count, commonWidth(rows)];
  const isRegular =
    rows.filter(({ count }) => count === common).length >= REGULAR_SHARE * rows.length;
  const long = rows.filter(({ count, cells }) => count >= width && cells.length === count);
  if (isRegular || long.length < REGULAR_SHARE * rows.length) return records;

  const tried = long.slice(0, ROWS_TRIED);
  const typedColumns = names.cells.map((_, place) => {
    const trial = tried.map((row) => withWordsJoined(row, place, width));
    if (!trial.every((row) => reader.text(row).includes(row.cells[place]))) return 0;
    const { hints } = scorerOf(trial, names.cells.length, classifier);
    return hints.filter(({ kind }, at) => at !== place && isTyped(kind)).length;
  });
  const most = Math.max(...typedColumns);
  if (most < MIN_TYPED_COLUMNS) return records;
  const [place, joinable] = [typedColumns.indexOf(most), new Set(long)];
  return records.map((record) =>
    joinable.has(record) ? withWordsJoined(record, place, width) : record,
  );
}

function joinDates(records: TextRecord[], classifier: CellClassifier): TextRecord[] {
  const content = contentOf(records);
  const common = commonWidth(content);
  const rows = content.filter(({ count, cells }) => count === common && cells.length === count);
  const names = content.at(content.indexOf(rows[0]) - 1);
  if (!names || rows.length === 0 || names.start > rows[0].start) return records;
  const width = names.count;
  if (width >= common || width > MAX_NAMES || !couldBeNames(names.cells, classifier))
    return records;
  const kindOf = (cell: string): string => classifier.classify(cell).kind;
  // A whole date and a time beside it are two columns, under a header that lacks the first name.
  const holdsDate = (row: TextRecord, place: number): boolean =>
    (kindOf(row.cells[place]) !== 'date' || row.cells[place + 1].startsWith(' ')) &&
    kindOf(withWordsJoined(row, place, width, ',').cells[place]) === 'date';
  const tried = rows.slice(0, ROWS_TRIED);
  const place = names.cells.findIndex((_, at) => tried.every((row) => holdsDate(row, at)));
  const joinable = new Set(place < 0 ? [] : rows);
  return records.map((record) =>
    joinable.has(record) ? withWordsJoined(record, place, width, ',') : record,
  );
}

/** Joins the surplus cells of each row into one. Other tables are returned unchanged. */
export function joinSurplusCells(
  records: TextRecord[],
  reader: RecordReader,
  classifier: CellClassifier,
): TextRecord[] {
  const { syntax } = reader;
  if (isSpaced(syntax)) return joinWords(records, reader, classifier);
  return syntax.delimiter === COMMA ? joinDates(records, classifier) : records;
}
