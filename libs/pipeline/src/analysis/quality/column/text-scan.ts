// One pass over the bytes of a column's entries. It tallies shapes, lengths, letter cases and
// unusual characters, and leaves for each entry a fingerprint that ignores case and spacing, and a
// style: its shape and case in one number.
import { BACKSLASH, CR, LF, LOWER_N, LOWER_R } from '../../../core/bytes/bytes.js';
import {
  FREE,
  MIX_A,
  ROWS_READ,
  SCAN_END,
  SCAN_FIELDS,
  SCAN_FINGERPRINT,
  SCAN_LENGTH,
  SCAN_SHAPE,
  SCAN_SUCCESSIONS,
} from '../../../core/kernels/contract.js';
import { loadKernels } from '../../../core/kernels/kernels.js';
import { unescapeLine } from '../../../store/stored-columns.js';
import { integerPairs } from '../fingerprints.js';
import { caseOf, PLAIN_BYTES, shapeOf, traitsOf } from './character-traits.js';
import type { Entries } from './entries.js';

/** Covers codes up to a UUID. Longer texts are prose, whose shapes say nothing. */
const MAX_SHAPE_LENGTH = 40;
/** A column with more shapes has no usual one. It keeps the hash table under a quarter full. */
const MAX_SHAPES = 1000;
/** The style of an entry without a value. */
export const NO_VALUE = -1;
const CASE_BITS = 3;
const SHAPE_SHIFT = 20;
const NO_SHAPE = -1;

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
    shapeSlots.fill(NO_SHAPE);
    for (const chunk of entries.chunks()) this.tally(chunk, this.summariesOf(chunk));
    // A shape tells its length and its case, so these were not tallied entry by entry.
    for (const shape of this.shapes) {
      merge(this.lengths, shape.length, shape);
      merge(this.cases, caseOfStyle(shape.style), shape);
    }
  }

  /** The kernel's summary of each line, valid until the next kernel runs. */
  private summariesOf(chunk: Buffer): Int32Array {
    const kernels = loadKernels();
    const from = kernels.put(PLAIN_BYTES);
    const end = from + chunk.length;
    const summaries = kernels.put(chunk, from);
    kernels.reserve(summaries + 4 * SCAN_FIELDS * Math.min(chunk.length, this.entries.size));
    kernels.call.startScan(FREE, from, summaries);
    for (let at = kernels.call.scanTexts(from, end, 0, 0); at < end;) {
      const code = this.decode(chunk, at - from, this.entry + kernels.result(ROWS_READ));
      at = kernels.call.scanTexts(from + this.next, end, code, traitsOf(code));
    }
    return new Int32Array(kernels.bytes.buffer, summaries, SCAN_FIELDS * kernels.result(ROWS_READ));
  }

  private tally(chunk: Buffer, summaries: Int32Array): void {
    for (let at = 0; (at = this.tallyKnown(summaries, at)) < summaries.length; at += SCAN_FIELDS) {
      this.styles[this.entry] = this.newStyle(chunk, summaries, at);
      this.entry++;
    }
  }

  /** Returns the first summary from `at` on whose shape is not on the list, or their end. */
  private tallyKnown(summaries: Int32Array, at: number): number {
    for (; at < summaries.length; at += SCAN_FIELDS, this.entry++) {
      const { entry } = this;
      this.fingerprints[2 * entry] = summaries[at + SCAN_FINGERPRINT];
      this.fingerprints[2 * entry + 1] = summaries[at + SCAN_FINGERPRINT + 1];
      const index =
        shapeSlots[this.slotOf(summaries[at + SCAN_SHAPE], summaries[at + SCAN_LENGTH])];
      if (index === NO_SHAPE) break;
      const known = this.shapes[index];
      known.count += this.entries.weightOf(entry);
      known.entries++;
      this.styles[entry] = known.style;
    }
    return at;
  }

  private slotOf(hash: number, length: number): number {
    let slot = Math.imul(hash, MIX_A) >>> SHAPE_SHIFT;
    for (; shapeSlots[slot] !== NO_SHAPE; slot = (slot + 1) & (shapeSlots.length - 1)) {
      const shape = this.shapes[shapeSlots[slot]];
      if (shape.hash === hash && shape.length === length) break;
    }
    return slot;
  }

  /** Tallies an entry whose shape is not on the list, and puts it there if there is room. */
  private newStyle(chunk: Buffer, summaries: Int32Array, at: number): number {
    const hash = summaries[at + SCAN_SHAPE];
    const length = summaries[at + SCAN_LENGTH];
    const start = at === 0 ? 0 : summaries[at - SCAN_FIELDS + SCAN_END] + 1;
    const { shapes, gap, entry: first } = this;
    // Among whole numbers, only the gap starts with a letter.
    if (length === gap.length && (length === 0 || chunk[start] === gap.charCodeAt(0)))
      return NO_VALUE;
    const seen = { count: this.entries.weightOf(first), entries: 1, first };
    const letterCase = caseOf(summaries[at + SCAN_SUCCESSIONS]);
    if (length > MAX_SHAPE_LENGTH || shapes.length === MAX_SHAPES) {
      merge(this.lengths, length, seen);
      merge(this.cases, letterCase, seen);
      return ((MAX_SHAPES + (hash >>> 5)) << CASE_BITS) | letterCase;
    }
    const shape = shapeOf(unescapeLine(chunk.toString('utf8', start, summaries[at + SCAN_END])));
    const style = (shapes.length << CASE_BITS) | letterCase;
    shapeSlots[this.slotOf(hash, length)] = shapes.length;
    shapes.push({ count: seen.count, entries: 1, first, shape, hash, length, style });
    return style;
  }

  /** Reads an escape, a control character or a UTF-8 sequence, and tallies it. */
  private decode(chunk: Buffer, at: number, entry: number): number {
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
        count: this.entries.weightOf(entry),
        entries: 1,
        first: entry,
      });
    return code;
  }
}
