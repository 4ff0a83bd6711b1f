// Keeps a sheet's rows on disk until its width and its merged cells are known, which is only at its
// end: the size that a sheet states may be wrong.
import { appendFileSync, rmSync } from 'node:fs';
import { readRange } from '../../file-range.js';

/** `renderedField` lets neither of these through. */
const [FIELD_END, ROW_END] = ['\0', '\x1a'];
/** Characters held in memory. A sheet with fewer never goes to disk. */
const BLOCK_LENGTH = 1 << 20;

export interface SpooledRow {
  /** From 1, as the sheet shows it. */
  number: number;
  fields: string[];
}

export class RowSpool {
  private path: string | undefined;
  private readonly blockSizes: number[] = [];
  private readonly numbers: number[] = [];
  private block = '';

  constructor(private readonly newPath: () => string) {}

  /** Returns the number of characters that the row takes. */
  add({ number, fields }: SpooledRow): number {
    const text = fields.join(FIELD_END) + ROW_END;
    this.numbers.push(number);
    this.block += text;
    if (this.block.length >= BLOCK_LENGTH) {
      const bytes = Buffer.from(this.block);
      const flag = this.path === undefined ? 'w' : 'a';
      appendFileSync((this.path ??= this.newPath()), bytes, { flag });
      this.blockSizes.push(bytes.length);
      this.block = '';
    }
    return text.length;
  }

  /** Call it once: it removes the file. */
  *rows(): Generator<SpooledRow, void> {
    let index = 0;
    for (const block of this.blocks()) {
      for (const text of block.split(ROW_END).slice(0, -1))
        yield { number: this.numbers[index++], fields: text.split(FIELD_END) };
    }
  }

  private *blocks(): Generator<string, void> {
    if (this.path !== undefined) {
      try {
        let position = 0;
        for (const size of this.blockSizes) {
          yield readRange(this.path, position, size).toString();
          position += size;
        }
      } finally {
        rmSync(this.path);
      }
    }
    yield this.block;
  }
}
