// Lines up a row of the header with the rows, where it has one cell too few or too many.
import { scorerOf, type CellClassifier } from '../../records/column-hints.js';
import { usedWidth } from '../../records/line-kinds.js';
import type { RecordReader, TextRecord } from '../../records/record-reader.js';
import { isSpaced } from '../../records/scanner.js';
import { readStrayQuotes } from '../../rows/stray-quotes.js';

const TIME_NAME = /date|time|datum|zeit|fecha|\b(?:day|data|dia|jour|tag)\b/i;

/** Whether the first name is that of the time with which the rows begin, so that they have no row names. */
function namesFirstColumn(name: string, rows: TextRecord[], classifier: CellClassifier): boolean {
  const isTime = (cell = ''): boolean => ['date', 'time'].includes(classifier.classify(cell).kind);
  return TIME_NAME.test(name) && isTime(rows.at(0)?.cells[0]) && !isTime(rows[0].cells.at(1));
}

/**
 * The column of a date that shares one name with the time beside it, as a timestamp does that was
 * cut at its space. If the date has a name of its own, or there is none, it is the first column.
 */
function unnamedColumn(names: string[], { cells }: TextRecord, classifier: CellClassifier): number {
  const kinds = cells.map((cell) => classifier.classify(cell).kind);
  const date = kinds.findIndex((kind, at) => kind === 'date' && kinds[at + 1] === 'time');
  return date > 0 && !TIME_NAME.test(names[date - 1]) ? date : 0;
}

export function alignedCells(
  record: TextRecord,
  rows: TextRecord[],
  reader: RecordReader,
  classifier: CellClassifier,
): string[] {
  const width = rows[0]?.count ?? record.count;
  const repairedTo = (count: number): string[] | undefined =>
    readStrayQuotes(reader.text(record), reader.syntax, scorerOf([], count, classifier));
  const repaired = record.badQuotes ? (repairedTo(width) ?? repairedTo(width - 1)) : undefined;
  const cells = repaired ?? record.cells;
  const trailing =
    rows.filter((row) => row.cells[width - 1].trim() === '').length > rows.length / 2;
  if (cells.length === width - 1 && !trailing && !namesFirstColumn(cells[0], rows, classifier)) {
    const mayBeCut = isSpaced(reader.syntax) && rows.length > 0;
    return cells.toSpliced(mayBeCut ? unnamedColumn(cells, rows[0], classifier) : 0, 0, '');
  }
  const blanks = cells.flatMap((cell, column) => (cell.trim() === '' ? [column] : []));
  if (cells.length === width + 1 && blanks.length === 1) return cells.toSpliced(blanks[0], 1);
  return cells.slice(0, Math.max(width, usedWidth(cells)));
}
