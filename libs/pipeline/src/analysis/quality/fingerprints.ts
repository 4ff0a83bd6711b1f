// Finds equal entries among millions by their fingerprints. Row buffer 0 holds those, and buffer 1
// the hash table. Different fingerprints prove that two entries differ; different entries share a
// fingerprint with a chance of about one in 2^64 a pair.
import { MIX_A, MIX_B } from '../../core/kernels/contract.js';
import { rowBuffer } from '../../store/row-buffers.js';

/** A row buffer as two integers an entry, with whatever it held last. */
export function integerPairs(slot: 0 | 1 | 2, entries: number): Int32Array {
  const { buffer, byteOffset } = rowBuffer(slot, entries);
  return new Int32Array(buffer, byteOffset, 2 * entries);
}

/** With 8, about one unique entry in eight still needs a probe. More cells would outgrow the cache. */
const CELLS_PER_ENTRY = 8;
/** Keeps cell numbers within the small integers that V8 handles fastest. */
const MAX_CELL_BITS = 30;

function hashOf(fingerprints: Int32Array, entry: number): number {
  return Math.imul(fingerprints[2 * entry] ^ fingerprints[2 * entry + 1], MIX_A);
}

/** Two bits for each cell that hashes fall into: whether one did, and whether several did. */
function markCells(marks: Int32Array, fingerprints: Int32Array, shift: number): void {
  for (let entry = 0, entries = fingerprints.length >> 1; entry < entries; entry++) {
    const cell = hashOf(fingerprints, entry) >>> shift;
    const once = 1 << (cell << 1);
    marks[cell >>> 4] |= once | ((marks[cell >>> 4] & once) << 1);
  }
}

export class FingerprintSet {
  /** The first entry with the fingerprints of the one last added, whatever its style. */
  firstWithFingerprint = 0;
  /** An entry plus 1, or 0 where the slot is free. */
  private readonly slots: Int32Array;
  /** A filter that fits in the cache, unlike the slots. It spares most unique entries a probe. */
  private readonly marks: Int32Array;
  private readonly shift: number;

  /** `fingerprints` has two integers an entry. Entries are equal if their styles are too. */
  constructor(
    private readonly fingerprints: Int32Array,
    private readonly styles?: Int32Array,
  ) {
    const entries = fingerprints.length / 2;
    this.slots = integerPairs(1, entries).fill(0);
    this.shift = 32 - Math.min(MAX_CELL_BITS, Math.ceil(Math.log2(CELLS_PER_ENTRY * entries + 16)));
    this.marks = new Int32Array(2 ** (32 - this.shift - 4));
    markCells(this.marks, fingerprints, this.shift);
  }

  /** Returns the first equal entry: this one, if it is new. */
  add(entry: number): number {
    const { styles } = this;
    const hash = hashOf(this.fingerprints, entry);
    const cell = hash >>> this.shift;
    const isAlone = (this.marks[cell >>> 4] & (2 << (cell << 1))) === 0;
    const firstWithFingerprint = (this.firstWithFingerprint = isAlone
      ? entry
      : this.probe(entry, hash, undefined));
    if (firstWithFingerprint === entry || !styles || styles[firstWithFingerprint] === styles[entry])
      return firstWithFingerprint;
    // Other styles start elsewhere, or a thousand of them would make one long run of slots.
    return this.probe(entry, hash ^ Math.imul(styles[entry] + 1, MIX_B), styles);
  }

  private probe(entry: number, hash: number, styles: Int32Array | undefined): number {
    const { fingerprints, slots } = this;
    let slot = ((hash >>> 0) * (slots.length / 2 ** 32)) | 0;
    for (; slots[slot] !== 0; slot = slot + 1 === slots.length ? 0 : slot + 1) {
      const other = slots[slot] - 1;
      const same =
        fingerprints[2 * other] === fingerprints[2 * entry] &&
        fingerprints[2 * other + 1] === fingerprints[2 * entry + 1];
      if (same && (!styles || styles[other] === styles[entry])) return other;
    }
    slots[slot] = entry + 1;
    return entry;
  }
}
