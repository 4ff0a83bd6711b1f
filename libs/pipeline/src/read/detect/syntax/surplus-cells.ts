// In space-delimited text, one column may hold several unquoted words, as the message of a log
// does. The rows then vary in width, and only the header gives the number of columns.
import { SPACE } from '../../../core/bytes/bytes.js';
import { columnHintOf, isTyped, type CellClassifier } from '../../records/column-hints.js';
import { couldBeNames } from '../../records/line-kinds.js';
import type { RecordReader, TextRecord } from '../../records/record-reader.js';
import { commonWidth, contentOf } from './score-syntax.js';

/** One typed column can arise by chance in prose; two hardly do. */
const MIN_TYPED_COLUMNS = 2;
/** Each column is tried in turn, so the work grows with the square of this. */
const MAX_NAMES = 30;
/** If this share of the rows has one width, the others are more likely damaged than wordy. */
const REGULAR_SHARE = 0.8;
/** Enough to tell the type of each column. */
const ROWS_TRIED = 20;

function withWordsJoined(record: TextRecord, column: number, width: number): TextRecord {
  const words = record.count - width + 1;
  const text = record.cells.slice(column, column + words).join(' ');
  return { ...record, count: width, cells: record.cells.toSpliced(column, words, text) };
}

/** Joins the surplus words of each row into one cell. Other tables are returned unchanged. */
export function joinSurplusWords(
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
    const hints = names.cells.map((_, at) =>
      columnHintOf(
        trial.map(({ cells }) => cells[at]),
        classifier,
      ),
    );
    return hints.filter(({ kind }, at) => at !== place && isTyped(kind)).length;
  });
  const most = Math.max(...typedColumns);
  if (most < MIN_TYPED_COLUMNS) return records;
  const [place, joinable] = [typedColumns.indexOf(most), new Set(long)];
  return records.map((record) =>
    joinable.has(record) ? withWordsJoined(record, place, width) : record,
  );
}
