// Rows that repeat an earlier one. Most tables prove early that they have none, as their first
// few columns already tell all rows apart.
import { LF } from '../../../core/bytes/bytes.js';
import { MIX_A, MIX_B } from '../../../core/kernels/contract.js';
import type { DuplicateRows } from '../../../core/profile/quality.js';
import { isPlottable, type Table, type TableColumn } from '../../../core/profile/table.js';
import { readValuesFrom } from '../../../store/stored-columns.js';
import { lineChunksOf } from '../line-chunks.js';
import { FingerprintSet, integerPairs } from '../fingerprints.js';
import type { LineOf } from '../../../store/stored-columns.js';

/** Bounds the size of the profile; all duplicates are still counted. */
const MAX_EXAMPLES = 100;
const block = new Float64Array(16_384);
const blockHalves = new Int32Array(block.buffer);

const mixA = (hash: number, word: number): number => Math.imul(hash ^ (hash >>> 15) ^ word, MIX_A);
const mixB = (hash: number, word: number): number =>
  Math.imul(((hash << 13) | (hash >>> 19)) + word + 1, MIX_B);

/** By value, so that 1.5 equals 1.50. */
function mixInNumbers(fingerprints: Int32Array, folder: string, column: TableColumn): void {
  for (let start = 0; 2 * start < fingerprints.length; start += block.length) {
    const { length } = readValuesFrom(folder, column, start, block);
    for (let at = 0, to = 2 * start; at < length; at++, to += 2) {
      // Zero has two patterns of bits, and NaN many.
      const isGap = block[at] !== block[at];
      const low = isGap ? -1 : blockHalves[2 * at];
      const high = isGap ? -1 : block[at] === 0 ? 0 : blockHalves[2 * at + 1];
      fingerprints[to] = mixA(mixA(fingerprints[to], high), low);
      fingerprints[to + 1] = mixB(mixB(fingerprints[to + 1], high), low);
    }
  }
}

function mixInLines(fingerprints: Int32Array, chunk: Buffer, from: number): number {
  let to = from;
  for (let at = 0; at < chunk.length; to += 2) {
    let a = fingerprints[to];
    let b = fingerprints[to + 1];
    for (let byte = 0; byte !== LF;) {
      byte = chunk[at++];
      a = mixA(a, byte);
      b = mixB(b, byte);
    }
    fingerprints[to] = a;
    fingerprints[to + 1] = b;
  }
  return to;
}

function mixIn(fingerprints: Int32Array, folder: string, column: TableColumn): void {
  // Only their text keeps every digit of long integers.
  if (isPlottable(column) && column.type !== 'integer')
    return mixInNumbers(fingerprints, folder, column);
  let to = 0;
  for (const chunk of lineChunksOf(folder, column)) to = mixInLines(fingerprints, chunk, to);
}

function anyRepeats(fingerprints: Int32Array): boolean {
  const seen = new FingerprintSet(fingerprints);
  for (let row = 0; 2 * row < fingerprints.length; row++) if (seen.add(row) !== row) return true;
  return false;
}

export function findDuplicateRows(folder: string, table: Table, lineOf: LineOf): DuplicateRows {
  const { columns, rows } = table;
  const found: DuplicateRows = { count: 0, examples: [] };
  const fingerprints = integerPairs(0, rows).fill(0);
  for (let done = 0, checkAt = 1; done < columns.length;) {
    mixIn(fingerprints, folder, columns[done++]);
    if (done < checkAt || done === columns.length) continue;
    if (!anyRepeats(fingerprints)) return found;
    checkAt *= 3;
  }
  const seen = new FingerprintSet(fingerprints);
  for (let row = 0; row < rows; row++) {
    const first = seen.add(row);
    if (first !== row && found.count++ < MAX_EXAMPLES)
      found.examples.push({ line: lineOf(row), firstLine: lineOf(first) });
  }
  return found;
}
