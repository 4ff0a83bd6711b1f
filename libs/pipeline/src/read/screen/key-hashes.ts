// Keys are compared by a hash of 53 bits. Two rows with the same hash are only suspects, and are then
// compared exactly. NaN stands for a row that lacks its key.
import { presentValues } from '../../stats/arrays/present-values.js';
import { radixSort } from '../../stats/arrays/radix-sort.js';
import type { FieldValue } from '../schema/cast.js';

const [MIX_A, MIX_B] = [0x9e3779b1, 0x85ebca77];
const double = new Float64Array(2);
const words = new Int32Array(double.buffer);

function hashOfCodes(count: number, codeAt: (index: number) => number): number {
  let [a, b] = [1, 1];
  for (let index = 0; index < count; index++) {
    a = Math.imul(a ^ (a >>> 15) ^ codeAt(index), MIX_A);
    b = Math.imul(((b << 13) | (b >>> 19)) ^ codeAt(index), MIX_B);
  }
  return (a >>> 11) * 2 ** 32 + (b >>> 0);
}

/** A number is its own hash, so that keys in ascending order need no sorting. */
export function hashOfValue(value: FieldValue): number {
  // Adding 0 turns -0 into 0.
  if (typeof value === 'number' && Number.isFinite(value)) return value + 0;
  const text = String(value);
  return hashOfCodes(text.length, (index) => text.charCodeAt(index));
}

export function hashOfPair(first: number, second: number): number {
  if (Number.isNaN(first) || Number.isNaN(second)) return NaN;
  [double[0], double[1]] = [first, second];
  return hashOfCodes(words.length, (index) => words[index]);
}

function isAscending(parts: Float64Array[]): boolean {
  let last = -Infinity;
  for (const hashes of parts) {
    for (let row = 0; row < hashes.length; row++) {
      if (!(hashes[row] > last)) return false;
      last = hashes[row];
    }
  }
  return true;
}

/** The hashes that occur more than once in all the parts. */
export function repeatedHashes(parts: Float64Array[]): Set<number> {
  const repeated = new Set<number>();
  if (isAscending(parts)) return repeated;
  const all = new Float64Array(parts.reduce((rows, { length }) => rows + length, 0));
  let rows = 0;
  for (const hashes of parts) rows += presentValues(hashes, all.subarray(rows)).length;
  const sorted = radixSort(all.subarray(0, rows));
  for (let at = 1; at < rows; at++) if (sorted[at] === sorted[at - 1]) repeated.add(sorted[at]);
  return repeated;
}
