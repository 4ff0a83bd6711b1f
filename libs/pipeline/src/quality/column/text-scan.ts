// One pass over the bytes of a column's entries. It tallies shapes, lengths, letter cases and
// unusual characters, and leaves for each entry a fingerprint that ignores case and spacing, and a
// style: its shape and case in one number.
import { BACKSLASH, CR, LF, LOWER_N, LOWER_R } from '../../cells/bytes.js';
import { unescapeLine } from '../../store/stored-columns.js';
import { integerPairs, MIX_A, MIX_B } from '../fingerprints.js';
import { caseOf, PLAIN_BYTES, shapeOf, START, succession, traitsOf } from './character-traits.js';
import type { Entries } from './entries.js';

export const LONGEST_SHAPE = 40;
export const MOST_SHAPES = 1000;
/** The style of an entry without a value. */
export const NO_VALUE = -1;
const CASE_BITS = 3;
const SHAPE_SLOTS = 4096;
const FNV_PRIME = 0x01000193;

export const caseOfStyle = (style: number): number => style & ((1 << CASE_BITS) - 1);
/** An index into `shapes`, or a larger number if the shape is not among them. */
export const shapeOfStyle = (style: number): number => style >> CASE_BITS;

export interface Seen {
  count: number;
  entries: number;
  first: number;
}

/** Indexed by a small number, and so with holes. */
export type SeenBy = (Seen | undefined)[];

function see(tallies: SeenBy, key: number, entry: number, weight: number): void {
  const seen = (tallies[key] ??= { count: 0, entries: 0, first: entry });
  seen.count += weight;
  seen.entries++;
}

const shapeSlots = new Int16Array(SHAPE_SLOTS);

export class TextScan {
  readonly prints: Int32Array;
  readonly styles: Int32Array;
  /** One number an entry, for the caller to use. */
  readonly spare: Int32Array;
  /** The first `MOST_SHAPES` that occur. */
  readonly shapes: (Seen & { shape: string; hash: number; length: number })[] = [];
  readonly lengths: SeenBy = [];
  readonly cases: SeenBy = [];
  readonly characters: SeenBy = [];
  private entry = 0;
  /** Where the character that `decode` last read ends. */
  private next = 0;

  /** `gap` is the line that stands for no value. */
  constructor(
    private readonly entries: Entries,
    private readonly gap: '' | 'NaN',
  ) {
    this.prints = integerPairs(0, entries.size);
    const rest = integerPairs(2, entries.size);
    [this.styles, this.spare] = [rest.subarray(0, entries.size), rest.subarray(entries.size)];
    shapeSlots.fill(0);
    for (const chunk of entries.chunks()) {
      for (let at = 0; at < chunk.length; this.entry++) at = this.scanLine(chunk, at) + 1;
    }
  }

  /** Returns where the line ends. */
  private scanLine(chunk: Buffer, start: number): number {
    let at = start;
    let a = 1;
    let b = 1;
    let shape = 1;
    let length = 0;
    let previous = START;
    let successions = 0;
    for (; ; length++) {
      const plain = PLAIN_BYTES[chunk[at]];
      let symbol = plain & 0xff;
      let folded = (plain >> 8) & 0xff;
      let part = plain >> 16;
      if (plain !== 0) at++;
      else if (chunk[at] === LF) break;
      else {
        ({ symbol, folded, part } = traitsOf(this.decode(chunk, at)));
        at = this.next;
      }
      shape = Math.imul(shape ^ symbol, FNV_PRIME);
      successions |= succession(previous, part);
      previous = part;
      if (folded === 0) continue;
      a = Math.imul(a ^ folded, MIX_A);
      b = Math.imul(((b << 13) | (b >>> 19)) ^ folded, MIX_B);
    }
    const { entry } = this;
    this.prints[2 * entry] = a;
    this.prints[2 * entry + 1] = b;
    // Among whole numbers, only the gap starts with a letter.
    if (length === this.gap.length && (length === 0 || chunk[start] === this.gap.charCodeAt(0))) {
      this.styles[entry] = NO_VALUE;
      return at;
    }
    const weight = this.entries.weightOf(entry);
    const letterCase = caseOf(successions);
    const index = length > LONGEST_SHAPE ? -1 : this.findShape(shape, length, chunk, start, at);
    if (index >= 0) see(this.shapes, index, entry, weight);
    see(this.lengths, length, entry, weight);
    see(this.cases, letterCase, entry, weight);
    this.styles[entry] =
      ((index < 0 ? MOST_SHAPES + (shape >>> 5) : index) << CASE_BITS) | letterCase;
    return at;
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
      see(this.characters, code, this.entry, this.entries.weightOf(this.entry));
    return code;
  }

  /** The shape's index, or -1 if it is new and there is no room for it. */
  private findShape(hash: number, length: number, chunk: Buffer, from: number, to: number): number {
    const { shapes } = this;
    let slot = Math.imul(hash, MIX_A) >>> 20;
    for (; shapeSlots[slot] !== 0; slot = (slot + 1) % SHAPE_SLOTS) {
      const index = shapeSlots[slot] - 1;
      if (shapes[index].hash === hash >> 1 && shapes[index].length === length) return index;
    }
    if (shapes.length === MOST_SHAPES) return -1;
    const shape = shapeOf(unescapeLine(chunk.toString('utf8', from, to)));
    const seen = { count: 0, entries: 0, first: this.entry, shape, hash: hash >> 1, length };
    return (shapeSlots[slot] = shapes.push(seen)) - 1;
  }
}
