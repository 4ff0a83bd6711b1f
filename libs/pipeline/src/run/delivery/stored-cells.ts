// Reads some column files of published results, from a disk or a bucket. This runs on a worker's event loop, so it reads
// a bounded number of bytes and pauses between pieces of work.
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import type { TableColumn } from '../../core/profile/table.js';
import { LINES_FILE } from '../../store/layout.js';
import { npyValuesOf } from '../../store/npy.js';
import { readBytes } from '../../store/storage/read-bytes.js';
import type { Storage } from '../../store/storage/storage.js';

/** Cells that are longer on average are prose, not keys or numbers. */
const MAX_CELL_BYTES = 256;
const MAX_COLUMN_BYTES = 8 << 20;
/** For a file's name line or header. */
const HEAD_BYTES = 4096;
/** A few milliseconds of work. */
const ROWS_BETWEEN_PAUSES = 20_000;

export async function forEachRow(rows: number, visit: (row: number) => void): Promise<void> {
  for (let row = 0; row < rows; row++) {
    if (row % ROWS_BETWEEN_PAUSES === ROWS_BETWEEN_PAUSES - 1) await yieldToEvents();
    visit(row);
  }
}

/** Each method gives undefined if the results lack the file, or it is too large. */
export class StoredCells {
  private readonly whole = new Map<TableColumn, Promise<string[] | undefined>>();

  constructor(
    private readonly storage: Storage,
    private readonly folder: string,
    private readonly rows: number,
  ) {}

  /** The first cells as the column file has them: escaped, and `NaN` or empty where there is none. */
  texts(column: TableColumn, rows = this.rows): Promise<string[] | undefined> {
    if (rows < this.rows) return this.readTexts(column, rows);
    const texts = this.whole.get(column) ?? this.readTexts(column, this.rows);
    this.whole.set(column, texts);
    return texts;
  }

  async numbers(column: TableColumn): Promise<Float64Array | undefined> {
    if (column.array) return this.array(column.array);
    const texts = await this.texts(column);
    if (!texts) return undefined;
    const values = new Float64Array(this.rows);
    await forEachRow(this.rows, (row) => (values[row] = Number(texts[row])));
    return values;
  }

  /** For each row, the line of the input on which it starts. */
  lines(): Promise<Float64Array | undefined> {
    return this.array(LINES_FILE);
  }

  private async array(path: string): Promise<Float64Array | undefined> {
    const bytes = await this.head(path, HEAD_BYTES + 8 * this.rows);
    const values = bytes && npyValuesOf(bytes);
    return values?.length === this.rows ? values : undefined;
  }

  private async readTexts({ file }: TableColumn, rows: number): Promise<string[] | undefined> {
    if (!file) return undefined;
    const bytes = await this.head(
      file,
      Math.min(MAX_COLUMN_BYTES, HEAD_BYTES + MAX_CELL_BYTES * rows),
    );
    // The name comes before the cells, and something must follow the last line feed.
    const lines = bytes?.toString().split('\n', rows + 2);
    return lines?.length === rows + 2 ? lines.slice(1, -1) : undefined;
  }

  private head(path: string, bytes: number): Promise<Buffer | undefined> {
    return readBytes(this.storage, `${this.folder}/${path}`, bytes);
  }
}
