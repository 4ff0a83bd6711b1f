// The first values of a column, which are enough to tell what it may be.
import type { TableColumn } from '../../core/profile/table.js';
import { linesOf, readLineChunks, readValuesFrom } from '../../store/stored-columns.js';

const HEAD_ROWS = 64;
/** Holds the first rows of any column of names or codes. */
const HEAD_BYTES = 1 << 12;

/** Without those that are missing. */
export function headOf(folder: string, column: TableColumn): number[] {
  const head = readValuesFrom(folder, column, 0, new Float64Array(HEAD_ROWS));
  return [...head].filter((value) => !Number.isNaN(value));
}

export function textHeadOf(folder: string, column: TableColumn): string[] {
  const [chunk] = readLineChunks(folder, column, HEAD_BYTES);
  return linesOf(chunk).slice(0, HEAD_ROWS).filter(Boolean);
}
