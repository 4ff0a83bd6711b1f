// The first values of a column, which are enough to tell what it may be.
import type { TableColumn } from '../../core/profile/table.js';
import { presentValues } from '../../stats/arrays/present-values.js';
import { linesOf, readLineChunks, readValuesFrom } from '../../store/stored-columns.js';

const HEAD_ROWS = 64;
/** Holds the first rows of any column of names or codes. */
const HEAD_BYTES = 1 << 12;

/** The values in so many rows, without those that are missing. */
export function firstValues(folder: string, column: TableColumn, rows: number): Float64Array {
  const values = readValuesFrom(folder, column, 0, new Float64Array(rows));
  return presentValues(values, values);
}

export function headOf(folder: string, column: TableColumn): number[] {
  return [...firstValues(folder, column, HEAD_ROWS)];
}

export function textHeadOf(folder: string, column: TableColumn): string[] {
  const [chunk] = readLineChunks(folder, column, HEAD_BYTES);
  return linesOf(chunk).slice(0, HEAD_ROWS).filter(Boolean);
}
