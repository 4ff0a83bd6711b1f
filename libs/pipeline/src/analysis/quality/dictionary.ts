// The different lines of a column file, each with its count. A WebAssembly kernel looks the lines
// up, so no string is made for them.
import { LF } from '../../core/bytes/bytes.js';
import {
  ENTRY_COUNT,
  ENTRY_FIELDS,
  ENTRY_FIRST_ROW,
  ENTRY_START,
  FREE,
  MAX_ENTRIES,
  ROWS_READ,
  WRITTEN,
} from '../../core/kernels/contract.js';
import { addressAfter, loadKernels } from '../../core/kernels/kernels.js';
import { unescapeLine } from '../../store/stored-columns.js';

export { MAX_ENTRIES };

/** Bounds the memory for the texts of one column. */
const MAX_TEXT_BYTES = 16 << 20;
/** A hash table that is at most a quarter full needs few probes. */
const SLOTS_PER_ENTRY = 4;

/** Codes count from 0, in order of first appearance. */
export class Dictionary {
  size = 0;
  rows = 0;
  /** Every line once, in the order of the codes. */
  lines: Buffer = Buffer.alloc(0);
  private entries = new Int32Array(0);

  /** Counts whole lines, and notes each row's code if asked. False once there are too many. */
  add(chunk: Uint8Array, codes?: Uint16Array): boolean {
    const kernels = loadKernels();
    const most = Math.min(MAX_ENTRIES, this.size + chunk.length);
    const slotCount = 2 ** Math.ceil(Math.log2(SLOTS_PER_ENTRY * most + 1));
    const text = addressAfter(FREE, 4 * ENTRY_FIELDS * most);
    const slots = addressAfter(text, this.lines.length + chunk.length);
    const from = addressAfter(slots, 2 * slotCount);
    const coded = kernels.put(chunk, from);
    kernels.reserve(coded + 2 * chunk.length);
    kernels.put(this.entries);
    kernels.put(this.lines, text);
    kernels.call.setDictionary(FREE, this.size, text, this.lines.length, slots, slotCount);
    const size = kernels.call.codeLines(from, from + chunk.length, this.rows, coded);
    const [rows, textBytes] = [kernels.result(ROWS_READ), kernels.result(WRITTEN)];
    if (size < 0 || textBytes > MAX_TEXT_BYTES) return false;

    const entries = kernels.integers.subarray(FREE / 4, FREE / 4 + ENTRY_FIELDS * size);
    if (size === this.size) this.entries.set(entries);
    else {
      this.entries = entries.slice();
      this.lines = Buffer.from(kernels.bytes.subarray(text, text + textBytes));
    }
    codes?.set(new Uint16Array(kernels.bytes.buffer, coded, rows), this.rows);
    this.size = size;
    this.rows += rows;
    return true;
  }

  countOf(code: number): number {
    return this.entries[ENTRY_FIELDS * code + ENTRY_COUNT];
  }

  firstRowOf(code: number): number {
    return this.entries[ENTRY_FIELDS * code + ENTRY_FIRST_ROW];
  }

  textOf(code: number): string {
    const start = this.startOf(code);
    return unescapeLine(this.lines.toString('utf8', start, this.lines.indexOf(LF, start)));
  }

  /** The code of a line, or -1. */
  find(line: string): number {
    if (this.lines.toString('utf8', 0, line.length + 1) === `${line}\n`) return 0;
    const start = this.lines.indexOf(`\n${line}\n`) + 1;
    if (start === 0) return -1;
    let code = 1;
    while (this.startOf(code) < start) code++;
    return code;
  }

  private startOf(code: number): number {
    return this.entries[ENTRY_FIELDS * code + ENTRY_START];
  }
}
