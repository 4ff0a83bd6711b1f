// Short texts with a meaning of their own: missing markers, booleans and infinities.
import { byteSet, foldedHash, foldedHashOf, rangeEquals, MINUS, STAR } from '../bytes/bytes.js';

/** A `gap` is missing among numbers and dates, but a value in text. */
export type Meaning = (typeof MEANINGS)[number];
export const MEANINGS = ['missing', 'gap', 'true', 'false', 'infinite'] as const;

export interface Word {
  text: string;
  bytes: Buffer;
  meaning: Meaning;
}

const MISSING = ['na', 'n/a', '#n/a', 'null', 'nan', '\\n', '?', '<na>', '-nan', '–', '—'];
const GAPS = ['none', '.', 'nat'];
const INFINITIES = ['inf', 'infinity', '∞'].flatMap((word) => [word, `+${word}`, `-${word}`]);

/** Pairs that make a column boolean; the terse ones only if both of their words occur. */
export const BOOLEANS = {
  plain: [
    ['true', 'false'],
    ['yes', 'no'],
    ['wahr', 'falsch'],
    ['vrai', 'faux'],
  ],
  terse: [
    ['t', 'f'],
    ['y', 'n'],
    ['on', 'off'],
  ],
};

export const USUAL_WORDS = [MISSING, GAPS, INFINITIES, BOOLEANS.plain, BOOLEANS.terse].flat(2);

/** Looks up a cell's bytes among these words in any letter case, without making a string. */
export class Vocabulary {
  /** The bytes with which a word can begin. */
  readonly initials: Uint8Array;
  private readonly meanings = new Map<string, Meaning>();
  private readonly longest: number;
  /** Every spelling met so far, by a hash that all spellings of a word share. */
  private readonly spellings = new Map<number, Word[]>();
  private readonly runsAreMissing: boolean;

  /** `markers` replaces the usual missing markers. */
  constructor(markers?: string[]) {
    const define = (words: string[], meaning: Meaning): void => {
      for (const word of words) this.meanings.set(word.trim().toLowerCase(), meaning);
    };
    const pairs = [...BOOLEANS.plain, ...BOOLEANS.terse];
    define(
      pairs.map(([yes]) => yes),
      'true',
    );
    define(
      pairs.map(([, no]) => no),
      'false',
    );
    define(INFINITIES, 'infinite');
    define(markers ? [] : GAPS, 'gap');
    define(markers ?? MISSING, 'missing');
    this.runsAreMissing = !markers;

    const words = [...this.meanings.keys(), ...(markers ?? []).map((marker) => marker.trim())];
    const cases = words.flatMap((word) => [word, word.toUpperCase()]);
    for (const word of cases) this.spellings.set(foldedHashOf(word), []);
    this.initials = byteSet([...cases.map((word) => Buffer.from(word)[0]), MINUS, STAR]);
    this.longest = Math.max(...cases.map((word) => Buffer.byteLength(word)));
  }

  find(bytes: Buffer, start: number, end: number): Word | undefined {
    const isRun = this.runsAreMissing && isRunOfFiller(bytes, start, end);
    if (end - start > this.longest && !isRun) return undefined;
    const hash = foldedHash(bytes, start, end);
    if (isRun && !this.spellings.has(hash)) this.spellings.set(hash, []);
    const spellings = this.spellings.get(hash);
    if (!spellings) return undefined;
    for (const word of spellings) if (rangeEquals(bytes, start, end, word.bytes)) return word;

    const text = bytes.toString('utf8', start, end);
    const meaning = isRun ? 'missing' : this.meanings.get(text.toLowerCase());
    if (!meaning) return undefined;
    const word = { text, bytes: Buffer.from(text), meaning };
    spellings.push(word);
    return word;
  }
}

function isRunOfFiller(bytes: Buffer, start: number, end: number): boolean {
  const filler = bytes[start];
  if (filler !== MINUS && filler !== STAR) return false;
  for (let at = start + 1; at < end; at++) if (bytes[at] !== filler) return false;
  return true;
}
