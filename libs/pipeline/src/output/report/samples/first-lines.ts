import { join } from 'node:path';
import type { TableColumn } from '../../../core/profile/table.js';
import { ISSUES_FILE } from '../../../store/layout.js';
import { readRange } from '../../../read/formats/file-range.js';
import { readLineChunks, textsAt } from '../../../store/stored-columns.js';

// Only a few short cells and issues are shown, so only the start of each file is read.
const CHUNK_BYTES = 2048;
const MAX_CELL_BYTES = 1024;
const ISSUE_BYTES = 1 << 16;
/** One RFC 4180 cell and its terminator. A cell that was cut off at the end does not match. */
const CELL = /(?:"([^"]*(?:""[^"]*)*)"|([^",\r\n]*))(,|\r?\n)/gy;

/** The first cells of a column as its file has them; a huge one is cut. */
export function firstCells(folder: string, column: TableColumn, count: number): string[] {
  const chunks = readLineChunks(folder, column, CHUNK_BYTES);
  return [...textsAt(chunks, Array(count).keys(), MAX_CELL_BYTES).values()];
}

export type Issue = Record<'line' | 'column' | 'reason' | 'text', string>;

/** The entries at the head of issues.csv, and whether they are all of them. */
export function firstIssues(folder: string): { issues: Issue[]; complete: boolean } {
  const head = readRange(join(folder, ISSUES_FILE), 0, ISSUE_BYTES);
  const issues: Issue[] = [];
  let cells: string[] = [];
  for (const [, quoted, plain, end] of head.toString().matchAll(CELL)) {
    cells.push(plain ?? quoted.replaceAll('""', '"'));
    if (end === ',') continue;
    const [line, column, reason, text] = cells;
    issues.push({ line, column, reason, text });
    cells = [];
  }
  return { issues: issues.slice(1), complete: head.length < ISSUE_BYTES };
}
