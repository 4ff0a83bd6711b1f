// A table as it was read, with what the signs of a misreading are judged by.
import type { FileSettings } from '@csvmill/settings';
import type { Table, TableColumn } from '../../core/profile/table.js';
import { withFields } from '../../core/lists/with-fields.js';
import { CellReader } from '../cells/cell-reader.js';
import type { PartReport } from '../convert/read-part.js';
import type { Plan } from '../plan/plan.js';
import { CellClassifier } from '../records/column-hints.js';
import { isBlank, RecordReader } from '../records/record-reader.js';
import { TextWindow } from '../records/text-window.js';
import type { TableDescription } from '../types/describe-table.js';

/** Enough rows to see what a column's cells look like. More would slow every file. */
const SAMPLED_ROWS = 60;
const SAMPLED_BYTES = 1 << 16;
const FIRST_READ_BYTES = 1 << 13;

export interface SampledColumn extends TableColumn {
  /** The first cells, trimmed. */
  cells: string[];
}

export interface Reading {
  plan: Plan;
  table: Table;
  parts: PartReport[];
  settings: FileSettings;
  classifier: CellClassifier;
  columns: SampledColumn[];
}

export interface Doubt {
  /** What was seen, as a sentence without its full stop. Cell text stands in double quotes. */
  sign: string;
  /** Whole sentences that name the setting. */
  remedy: string;
  column?: string;
}

function firstRows(
  { text, head, foot, syntax }: Plan,
  { maxRecordBytes }: FileSettings,
): string[][] {
  const width = head.names.length;
  const window = new TextWindow(text, head.dataStart, FIRST_READ_BYTES);
  const reader = new RecordReader(
    window,
    syntax,
    4 * width + (syntax.columns?.[0] ?? 0),
    maxRecordBytes,
  );
  const end = Math.min(SAMPLED_BYTES, foot.dataEnd - head.dataStart);
  const rows: string[][] = [];
  for (let record = reader.at(0); record && record.start < end; record = reader.at(record.next)) {
    const isRow =
      record.count <= width && record.count >= (head.minCells ?? width) && !isBlank(record);
    if (isRow && rows.push(record.cells) === SAMPLED_ROWS) break;
  }
  return rows;
}

export function readingOf(
  plan: Plan,
  { table, origins }: TableDescription,
  parts: PartReport[],
  settings: FileSettings,
): Reading {
  const rows = firstRows(plan, settings).slice(0, table.rows);
  const columns = table.columns.map((column, at) =>
    withFields(column, {
      cells: rows.map((cells) => cells[origins[at].column]?.trim() ?? ''),
    }),
  );
  return {
    plan,
    table,
    parts,
    settings,
    columns,
    classifier: new CellClassifier(new CellReader(settings)),
  };
}
