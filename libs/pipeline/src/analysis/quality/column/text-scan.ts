// One pass over the bytes of a column's entries. It tallies shapes, lengths, letter cases and
// unusual characters, and leaves for each entry a fingerprint that ignores case and spacing, and a
// style: its shape and case in one number.
import { BACKSLASH, CR, LF, LOWER_N, LOWER_R } from '../../../core/bytes/bytes.js';
import { unescapeLine } from '../../../store/stored-columns.js';
import { integerPairs, MIX_A, MIX_B } from '../fingerprints.js';
import {
  caseOf,
  foldedOf,
  ITSELF,
  partOf,
  symbolOf,
  PLAIN_BYTES,
  shapeOf,
  START,
  succession,
  traitsOf,
} from './character-traits.js';
import type { Entries } from './entries.js';

/** Covers codes up to a UUID. Longer texts are prose, whose shapes say nothing. */
const MAX_SHAPE_LENGTH = 40;
/** A column with more shapes has no usual one. It keeps the hash table under a quarter full. */
const MAX_SHAPES = 1000;
/** The style of an entry without a value. */
export const NO_VALUE = -1;
const CASE_BITS = 3;
const SHAPE_SHIFT = 20;
const FREE = -1;
const FNV_PRIME = 0x01000193;

export const caseOfStyle = (style: number): number => style & ((1 << CASE_BITS) - 1);
/** An index into `shapes`, or a larger number if the shape is not among them. */
export const shapeOfStyle = (style: number): number => style >> CASE_BITS;

export interface Occurrences {
  count: number;
  entries: number;
  first: number;
}

/** Indexed by a small number, and so with holes. */
export type OccurrencesBy = (Occurrences | undefined)[];

function merge(tallies: OccurrencesBy, key: number, { count, entries, first }: Occurrences): void {
  const seen = (tallies[key] ??= { count: 0, entries: 0, first });
  seen.count += count;
  seen.entries += entries;
  if (first < seen.first) seen.first = first;
}

/** A hash table of indexes into `shapes`. */
const shapeSlots = new Int16Array(2 ** (32 - SHAPE_SHIFT));

export class TextScan {
  readonly fingerprints: Int32Array;
  readonly styles: Int32Array;
  /** One number an entry, for the caller to use. */
  readonly spare: Int32Array;
  /** The first `MAX_SHAPES` that occur. */
  readonly shapes: (Occurrences & {
    shape: string;
    hash: number;
    length: number;
    style: number;
  })[] = [];
  readonly lengths: OccurrencesBy = [];
  readonly cases: OccurrencesBy = [];
  readonly characters: OccurrencesBy = [];
  private entry = 0;
  /** Where the character that `decode` last read ends. */
  private next = 0;

  /** `gap` is the line that stands for no value. */
  constructor(
    private readonly entries: Entries,
    private readonly gap: '' | 'NaN',
  ) {
    this.fingerprints = integerPairs(0, entries.size);
    const rest = integerPairs(2, entries.size);
    [this.styles, this.spare] = [rest.subarray(0, entries.size), rest.subarray(entries.size)];
    shapeSlots.fill(FREE);
    for (const chunk of entries.chunks()) this.scanChunk(chunk, PLAIN_BYTES);
    // A shape tells its length and its case, so these were not tallied entry by entry.
    for (const shape of this.shapes) {
      merge(this.lengths, shape.length, shape);
      merge(this.cases, caseOfStyle(shape.style), shape);
    }
  }

  private scanChunk(chunk: Buffer, plainBytes: Int32Array): void {
    const { fingerprints, styles } = this;
    for (let at = 0; at < chunk.length; at++) {
      const start = at;
      let a = 1;
      let b = 1;
      let shape = 1;
      let length = 0;
      let previous = START;
      let successions = 0;
      for (let traits = plainBytes[chunk[at]]; ;) {
        // No call stands in this loop, so all of its variables stay in registers.
        for (; traits !== 0; traits = plainBytes[chunk[++at]], length++) {
          shape = Math.imul(shape ^ symbolOf(traits), FNV_PRIME);
          successions |= succession(previous, partOf(traits));
          previous = partOf(traits);
          const folded = foldedOf(traits);
          if (folded === 0) continue;
          a = Math.imul(a ^ folded, MIX_A);
          b = Math.imul(((b << 13) | (b >>> 19)) ^ folded, MIX_B);
        }
        if (chunk[at] === LF) break;
        const code = this.decode(chunk, at);
        traits = traitsOf(code);
        if (symbolOf(traits) === ITSELF) shape = Math.imul(shape ^ code, FNV_PRIME);
        at = this.next - 1;
      }
      const { entry } = this;
      fingerprints[2 * entry] = a;
      fingerprints[2 * entry + 1] = b;
      const index = shapeSlots[this.slotOf(shape, length)];
      if (index !== FREE) {
        const known = this.shapes[index];
        known.count += this.entries.weightOf(entry);
        known.entries++;
        styles[entry] = known.style;
      } else styles[entry] = this.newStyle(chunk, start, at, shape, length, successions);
      this.entry++;
    }
  }

  private slotOf(hash: number, length: number): number {
    let slot = Math.imul(hash, MIX_A) >>> SHAPE_SHIFT;
    for (; shapeSlots[slot] !== FREE; slot = (slot + 1) & (shapeSlots.length - 1)) {
      const shape = this.shapes[shapeSlots[slot]];
      if (shape.hash === hash && shape.length === length) break;
    }
    return slot;
  }

  /** Tallies an entry whose shape is not on the list, and puts it there if there is room. */
  private newStyle(
    chunk: Buffer,
    start: number,
    end: number,
    hash: number,
    length: number,
    successions: number,
  ): number {
    const { shapes, gap, entry: first } = this;
    // Among whole numbers, only the gap starts with a letter.
    if (length === gap.length && (length === 0 || chunk[start] === gap.charCodeAt(0)))
      return NO_VALUE;
    const seen = { count: this.entries.weightOf(first), entries: 1, first };
    const letterCase = caseOf(successions);
    if (length > MAX_SHAPE_LENGTH || shapes.length === MAX_SHAPES) {
      merge(this.lengths, length, seen);
      merge(this.cases, letterCase, seen);
      return ((MAX_SHAPES + (hash >>> 5)) << CASE_BITS) | letterCase;
    }
    const shape = shapeOf(unescapeLine(chunk.toString('utf8', start, end)));
    const style = (shapes.length << CASE_BITS) | letterCase;
    shapeSlots[this.slotOf(hash, length)] = shapes.length;
    shapes.push({ count: seen.count, entries: 1, first, shape, hash, length, style });
    return style;
  }

  /** Reads an escape, a control character or a UTF-8 sequence, and tallies it. */
  private decode(chunk: Buffer, at: number): number {
    let code = chunk[at++];
    if (code === BACKSLASH) {
      const letter = chunk[at++];
      code = letter === LOWER_N ? LF : letter === LOWER_R ? CR : BACKSLASH;
    } else if (code >= 0x80) {
      let missing = Math.clz32(~code << 24) - 1;
      const isLead = missing > 0 && missing < 4;
      code &= 0x3f >> missing;
      for (; missing > 0 && (chunk[at] & 0xc0) === 0x80; missing--)
        code = (code << 6) | (chunk[at++] & 0x3f);
      if (!isLead || missing > 0 || code > 0x10ffff) code = 0xfffd;
    }
    this.next = at;
    if (code !== BACKSLASH)
      merge(this.characters, code, {
        count: this.entries.weightOf(this.entry),
        entries: 1,
        first: this.entry,
      });
    return code;
  }
}
