// The distinct values of a column, or of several together, as a code for each row.
import type { TableColumn } from '../../core/profile/table.js';
import { linesOf, readLineChunks, unescapeLine } from '../../store/stored-columns.js';

/** Small, so that a column with too many levels is given up early. */
const CHUNK_BYTES = 1 << 16;

export interface Levels {
  /** In order of first appearance, each with one text for each column. A missing value is ''. */
  keys: string[][];
  /** For each row, an index of `keys`. */
  codes: Uint32Array;
}

/** Null if the column has more than `maxLevels` levels. */
export function readLevels(
  folder: string,
  column: TableColumn,
  rows: number,
  maxLevels = Infinity,
): Levels | null {
  const known = new Map<string, number>();
  const codes = new Uint32Array(rows);
  let row = 0;
  for (const chunk of readLineChunks(folder, column, CHUNK_BYTES)) {
    for (const line of linesOf(chunk)) {
      let code = known.get(line);
      if (code === undefined) known.set(line, (code = known.size));
      codes[row++] = code;
    }
    if (known.size > maxLevels) return null;
  }
  const textOf = (line: string): string =>
    column.array !== null && line === 'NaN' ? '' : unescapeLine(line);
  return { keys: Array.from(known.keys(), (line) => [textOf(line)]), codes };
}

/** The combinations that occur in the first `rows` rows. */
export function combineLevels(columns: Levels[], rows: number): Levels {
  return columns.reduce((left, right) => {
    const known = new Map<number, number>();
    const combined: Levels = { keys: [], codes: new Uint32Array(rows) };
    for (let row = 0; row < rows; row++) {
      const pair = left.codes[row] * right.keys.length + right.codes[row];
      let code = known.get(pair);
      if (code === undefined) {
        known.set(pair, (code = known.size));
        combined.keys.push([...left.keys[left.codes[row]], ...right.keys[right.codes[row]]]);
      }
      combined.codes[row] = code;
    }
    return combined;
  });
}

/** The combinations of the columns' levels. Undefined without columns. */
export function readKeys(folder: string, columns: TableColumn[], rows: number): Levels | undefined {
  const each = columns.flatMap((column) => readLevels(folder, column, rows) ?? []);
  return each.length > 0 ? combineLevels(each, rows) : undefined;
}
