// Reads the column files of a table back, some rows at a time.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { BACKSLASH, LF } from '../core/bytes/bytes.js';
import { readFully } from '../core/bytes/read-fully.js';
import { isPlottable, type Table } from '../core/profile/table.js';
import { FORMULA_INITIALS } from '../core/text/csv-text.js';
import { nameLineOf } from './stored-columns.js';
import { withDescriptor } from './with-descriptor.js';

/** The average size of a batch. Larger ones take more memory; smaller ones open each file more often. */
const BATCH_BYTES = 1 << 22;

/** Some consecutive rows, by column index. What it returns is valid until the next call. */
export type RowBatch = (column: number) => {
  /** The cells as in a column file: escaped, each ending in a line feed. */
  lines: Buffer;
  /** False if it is known that no cell would be a formula in a spreadsheet. */
  mayHaveFormulas: boolean;
};

export function* rowBatches(
  folder: string,
  { columns, rows }: Table,
  batchBytes = BATCH_BYTES,
): Generator<RowBatch> {
  const paths = columns.map(({ file }) => join(folder, file));
  const sizes = paths.map((path) => statSync(path).size);
  const positions = columns.map(({ name }) => nameLineOf(name).length);
  const batchRows = Math.ceil((rows * batchBytes) / sizes.reduce((sum, size) => sum + size));

  function readLines(index: number, count: number): ReturnType<RowBatch> {
    // No file is kept open, as there may be thousands of columns.
    return withDescriptor(paths[index], 'r', (descriptor) => {
      // A quarter more than the average is nearly always enough for one read.
      for (let size = Math.ceil((1.25 * sizes[index] * count) / rows); ; size *= 2) {
        const bytes = Buffer.allocUnsafe(size);
        const read = readFully(descriptor, bytes, positions[index]);
        let [end, found, mayHaveFormulas] = [0, 0, false];
        for (; found < count && end < read; found++, end++) {
          // A backslash may be the escape of a character that starts a formula.
          mayHaveFormulas ||= FORMULA_INITIALS[bytes[end]] > 0 || bytes[end] === BACKSLASH;
          while (end < read && bytes[end] !== LF) end++;
        }
        if (found === count && end <= read) {
          positions[index] += end;
          mayHaveFormulas &&= !isPlottable(columns[index]);
          return { lines: bytes.subarray(0, end), mayHaveFormulas };
        }
        if (read < size) throw new Error('A column file is cut short.');
      }
    });
  }

  for (let row = 0; row < rows; row += batchRows) {
    const batch = columns.map((_, index) => readLines(index, Math.min(batchRows, rows - row)));
    yield (index) => batch[index];
  }
}
