// A sample of a delivery's rows, from which its overlap with another can be told. Both keep the keys with the lowest
// digests, so they keep the same ones of those that they share.
import type { StoredValue } from '@csvmill/pipeline';

/** Gives a share to about a tenth, in 160 characters. */
const SAMPLED_KEYS = 24;
/** Four for the key, and one for its row. */
const ENTRY_BYTES = 5;

/** FNV-1a, with MurmurHash's last step, so that keys that count up scatter. */
function digestOfRow(columns: StoredValue[][], row: number): number {
  let digest = 0x811c9dc5;
  for (const values of columns) {
    const text = `${values[row]}\0`;
    for (let at = 0; at < text.length; at++) {
      digest = Math.imul(digest ^ text.charCodeAt(at), 0x01000193);
    }
  }
  digest = Math.imul(digest ^ (digest >>> 16), 0x85ebca6b);
  digest = Math.imul(digest ^ (digest >>> 13), 0xc2b2ae35);
  return (digest ^ (digest >>> 16)) >>> 0;
}

export class RowSampler {
  private entries: [key: number, row: number][] = [];

  add(keys: StoredValue[][], values: StoredValue[][]): void {
    for (let row = 0; row < values[0].length; row++) {
      const key = digestOfRow(keys, row);
      const isLow = key < (this.entries[SAMPLED_KEYS - 1]?.[0] ?? Infinity);
      if (!isLow || this.entries.some(([other]) => other === key)) continue;
      this.entries.push([key, digestOfRow(values, row) & 0xff]);
      this.entries = this.entries.sort(([a], [b]) => a - b).slice(0, SAMPLED_KEYS);
    }
  }

  toString(): string {
    const bytes = Buffer.alloc(ENTRY_BYTES * this.entries.length);
    for (const [at, [key, row]] of this.entries.entries()) {
      bytes.writeUIntBE(256 * key + row, ENTRY_BYTES * at, ENTRY_BYTES);
    }
    return bytes.toString('base64');
  }
}

function entriesOf(sample: string): Map<number, number> {
  const [bytes, entries] = [Buffer.from(sample, 'base64'), new Map<number, number>()];
  for (let at = 0; at < bytes.length; at += ENTRY_BYTES) {
    entries.set(bytes.readUInt32BE(at), bytes[at + 4]);
  }
  return entries;
}

/** Each is a share from 0 to 1. */
export interface Overlap {
  /** The keys that both have, of those that either has. */
  ofAll: number;
  /** The same, of the keys of the delivery that has fewer. */
  ofFewer: number;
  /** The keys whose rows are equal, of those that both have. */
  equalRows: number;
}

export function overlapOf(sample: string, other: string): Overlap {
  const both = [entriesOf(sample), entriesOf(other)];
  const limit = Math.min(
    ...both.map((entries) => [...entries.keys()][SAMPLED_KEYS - 1] ?? Infinity),
  );
  const [a, b] = both.map((entries) => [...entries.keys()].filter((key) => key <= limit));
  const shared = a.filter((key) => both[1].has(key));
  const equal = shared.filter((key) => both[0].get(key) === both[1].get(key));
  return {
    ofAll: shared.length / (a.length + b.length - shared.length) || 0,
    ofFewer: shared.length / Math.min(a.length, b.length) || 0,
    equalRows: equal.length / shared.length || 0,
  };
}
