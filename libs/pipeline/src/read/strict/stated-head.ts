// Reads what stands above the data of a text whose layout is stated.
import type { FileSettings } from '@csvmill/settings';
import { InputError } from '../../core/errors.js';
import type { Head, Issue } from '../plan/plan.js';
import type { StatedLayout } from '../plan/stated-layout.js';
import { RecordReader, type TextRecord } from '../records/record-reader.js';
import { TextWindow, type TextFile } from '../records/text-window.js';
import { StatedRecords, syntaxOf } from './stated-records.js';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');
/** Holds the header and the first rows of a typical file; the window grows if more is needed. */
const FIRST_READ_BYTES = 1 << 16;

export interface StatedHead extends Pick<Head, 'skipped' | 'dataStart' | 'dataLine'> {
  reader: RecordReader;
  bom: boolean;
  header: TextRecord[];
  /** One for each column; empty without a header. */
  names: string[];
  /** The lines above the header, or above the data if there is none. */
  skipLines: number;
}

/** In all rows but the last, a name also stands for the empty cells to its right. */
function joinedNames(rows: string[][], joint: string): string[] {
  const width = Math.max(...rows.map((cells) => cells.length));
  return Array.from({ length: width }, (_, column) =>
    rows
      .map((cells, at) =>
        at === rows.length - 1 ? cells[column] : cells.slice(0, column + 1).findLast(Boolean),
      )
      .filter(Boolean)
      .join(joint),
  );
}

function checkWidth(width: number, maxColumns: number): void {
  if (width === 0) {
    const remedy = 'Export or copy it again, or skip fewer lines.';
    throw new InputError('empty-file', 'The file holds no data.', remedy);
  }
  if (width <= maxColumns) return;
  throw new InputError(
    'too-many-columns',
    `The table has more columns than the limit of ${maxColumns}.`,
    'Check the delimiter and the line ends, or raise --max-columns.',
  );
}

export function readStatedHead(
  text: TextFile,
  layout: StatedLayout,
  { maxColumns, maxRecordBytes }: FileSettings,
): StatedHead {
  const window = new TextWindow(text, 0, FIRST_READ_BYTES);
  const capacity = Math.min(maxColumns, text.size + 1) + 1;
  const reader = new RecordReader(window, syntaxOf(layout), capacity, maxRecordBytes);
  const records = new StatedRecords(reader, layout);
  const bom = window.bytes.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK);
  const [header, skipped]: [TextRecord[], Issue[]] = [[], []];
  let [line, skipLines] = [1, 0];
  let dataStart = bom ? BYTE_ORDER_MARK.length : 0;
  let record = reader.at(dataStart);
  for (let row = 1; record; row++, record = reader.at(dataStart)) {
    const isAbove = row <= layout.skipLines;
    const isNamed = layout.headerRows?.includes(row);
    const comment = layout.commentRows.includes(row) ? record : records.commentAt(record);
    if (!isAbove && !comment && header.length === layout.headerCount) break;
    const taken = isAbove ? reader.lineAt(dataStart) : isNamed ? record : (comment ?? record);
    if (isNamed ?? (!isAbove && !comment)) header.push(taken);
    else {
      const reason = `skipped: ${comment ? 'comment' : 'above the table'}`;
      skipped.push({ line, column: -1, reason, text: reader.text(taken) });
      if (header.length === 0) skipLines += taken.lines;
    }
    line += taken.lines;
    dataStart = taken.next;
  }
  const cellsOf = (each: TextRecord): string[] => records.cellsOf(each) ?? each.cells;
  const names =
    header.length > 0
      ? joinedNames(header.map(cellsOf), layout.headerJoin)
      : (record ? cellsOf(record) : []).map(() => '');
  checkWidth(names.length, maxColumns);
  return { reader, bom, header, names, skipped, skipLines, dataStart, dataLine: line };
}
