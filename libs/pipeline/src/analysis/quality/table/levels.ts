// A column as one small code a row. It is read only as far as it is asked for, since most
// questions about two columns are answered by their first rows.
import { isPlottable, type TableColumn } from '../../../core/profile/table.js';
import { Dictionary } from '../dictionary.js';
import { lineChunksOf } from '../line-chunks.js';

export class Levels {
  readonly codes: Uint16Array;
  readonly dictionary = new Dictionary();
  /** The code of the cells without a value, or -1 while there is none. */
  gap = -1;
  private readonly gapText: string;
  private readonly chunks: Generator<Buffer, void>;
  private tooMany = false;

  constructor(
    folder: string,
    readonly column: TableColumn,
    rows: number,
  ) {
    this.codes = new Uint16Array(rows);
    this.gapText = isPlottable(column) ? 'NaN' : '';
    this.chunks = lineChunksOf(folder, column);
  }

  /** Works out the codes of so many rows at least. False if there are too many different values. */
  readTo(rows: number): boolean {
    const { dictionary } = this;
    while (!this.tooMany && dictionary.rows < rows) {
      const { value: chunk } = this.chunks.next();
      if (!chunk) throw new Error(`The file of the column ${this.column.name} is cut short.`);
      this.tooMany = !dictionary.add(chunk, this.codes);
      if (this.gap < 0 && this.column.count < this.codes.length)
        this.gap = dictionary.find(this.gapText);
    }
    return !this.tooMany;
  }

  /** Of a value, or of the cells without one, among the rows read so far. */
  commonestCount(): number {
    const { dictionary } = this;
    let max = 0;
    for (let code = 0; code < dictionary.size; code++)
      max = Math.max(max, dictionary.countOf(code));
    return max;
  }

  valueOf(code: number): string | null {
    return code === this.gap ? null : this.dictionary.textOf(code);
  }

  close(): void {
    this.chunks.return();
  }
}

export function withLevels<Result>(
  folder: string,
  columns: TableColumn[],
  rows: number,
  use: (levels: Levels[]) => Result,
): Result {
  const levels = columns.map((column) => new Levels(folder, column, rows));
  try {
    return use(levels);
  } finally {
    for (const one of levels) one.close();
  }
}
