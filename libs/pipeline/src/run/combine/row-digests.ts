// A digest of some columns for each row of a file, by which equal rows of many files are counted in
// 8 bytes a row, without a string for any cell.
import { LF } from '../../core/bytes/bytes.js';
import { readLineChunks } from '../../store/stored-columns.js';
import type { Member } from './member.js';
import type { MergedColumn } from './merge-columns.js';

/** The multipliers of FNV-1a and of MurmurHash2, one for each half of a digest. */
const LOW_PRIME = 0x01000193;
const HIGH_PRIME = 0x5bd1e995;

/** Sorted, and each once. Rows that lack a value in the `required` column are left out. */
export function rowDigests(
  member: Member,
  columns: MergedColumn[],
  required?: MergedColumn,
): BigUint64Array {
  const digests = new BigUint64Array(member.table.rows);
  const halves = new Int32Array(digests.buffer);
  const isLeftOut = new Uint8Array(digests.length);
  for (const merged of columns) {
    const piece = merged.pieces.get(member);
    if (!piece && merged === required) return new BigUint64Array(0);
    if (!piece) continue;
    const absent = piece.column.array === null ? '' : 'NaN';
    let row = 0;
    for (const chunk of readLineChunks(member.folder, piece.column)) {
      for (let at = 0; at < chunk.length; row++) {
        const start = at;
        let [low, high] = [halves[2 * row], halves[2 * row + 1]];
        do {
          low = Math.imul(low ^ chunk[at], LOW_PRIME);
          high = Math.imul(high ^ chunk[at], HIGH_PRIME);
          high ^= high >>> 15;
        } while (chunk[at++] !== LF);
        halves[2 * row] = low;
        halves[2 * row + 1] = high;
        if (merged === required && at - 1 - start === absent.length)
          isLeftOut[row] = Number(chunk.toString('latin1', start, at - 1) === absent);
      }
    }
  }
  const kept = isLeftOut.includes(1) ? digests.filter((_, row) => !isLeftOut[row]) : digests;
  return withoutRepeats(kept.sort());
}

function withoutRepeats(sorted: BigUint64Array): BigUint64Array {
  let length = 0;
  for (const digest of sorted) {
    if (length === 0 || digest !== sorted[length - 1]) sorted[length++] = digest;
  }
  return sorted.subarray(0, length);
}

/** The digests that an earlier list has too, once for each later list, in order. */
export function repeatedDigests(lists: BigUint64Array[]): BigUint64Array {
  const all = new BigUint64Array(lists.reduce((sum, { length }) => sum + length, 0));
  let length = 0;
  for (const list of lists) {
    all.set(list, length);
    length += list.length;
  }
  all.sort();
  length = 0;
  // An entry is overwritten only after both comparisons that read it.
  for (let at = 1; at < all.length; at++) if (all[at] === all[at - 1]) all[length++] = all[at];
  return all.subarray(0, length);
}

/** Whether two sorted lists have a digest in common. */
export function intersect(list: BigUint64Array, other: BigUint64Array): boolean {
  return list.some((digest) => {
    let [from, to] = [0, other.length];
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (other[middle] < digest) from = middle + 1;
      else to = middle;
    }
    return other[from] === digest;
  });
}
