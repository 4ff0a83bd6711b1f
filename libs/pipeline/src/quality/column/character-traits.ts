// What a character counts as in a shape, in a word and in a comparison that ignores case and
// spacing. A text's shape and its folded form together tell it from every other text.
import type { LetterCase } from '../../profile/quality.js';

/** A character's part in a word. `INNER` is a digit, an apostrophe or a letter without case. */
export const [BREAK, UPPER, LOWER, INNER, START] = [0, 1, 2, 3, 4];

export interface Traits {
  /** The code point that stands for it in a shape. */
  symbol: number;
  /** Its lower case, or 0 for spacing. */
  folded: number;
  part: number;
}

const known = new Map<number, Traits>();
const codeOf = (character: string): number => character.codePointAt(0) as number;

function workOut(character: string): Traits {
  const code = codeOf(character);
  if (/[\s\u200b]/.test(character)) return { symbol: code, folded: 0, part: BREAK };
  // Offset by 1, since 0 is taken and NUL is no spacing.
  const folded = code + 1;
  if (/\p{Lu}/u.test(character)) {
    const lower = character.toLowerCase();
    const isPair = lower.toUpperCase() === character && [...lower].length === 1;
    return { symbol: codeOf('A'), folded: isPair ? codeOf(lower) + 1 : folded, part: UPPER };
  }
  if (/\p{Ll}/u.test(character)) return { symbol: codeOf('a'), folded, part: LOWER };
  if (/[\p{L}\p{M}]/u.test(character)) return { symbol: codeOf('a'), folded, part: INNER };
  if (/\p{N}/u.test(character)) return { symbol: codeOf('9'), folded, part: INNER };
  return { symbol: code, folded, part: /['’]/.test(character) ? INNER : BREAK };
}

export function traitsOf(code: number): Traits {
  let traits = known.get(code);
  if (!traits) known.set(code, (traits = workOut(String.fromCodePoint(code))));
  return traits;
}

/** For each byte that stands for itself and needs no tally: symbol, folded and part, a byte each. */
export const PLAIN_BYTES = Int32Array.from({ length: 256 }, (_, byte) => {
  if (byte < 0x20 || byte > 0x7e || byte === codeOf('\\')) return 0;
  // Unicode's classes would cost milliseconds to compile, which a small ASCII file need not pay.
  const character = String.fromCharCode(byte);
  const [symbol, part] = /[A-Z]/.test(character)
    ? ['A', UPPER]
    : /[a-z]/.test(character)
      ? ['a', LOWER]
      : [character.replace(/\d/, '9'), /[\d']/.test(character) ? INNER : BREAK];
  const folded = character === ' ' ? 0 : codeOf(character.toLowerCase()) + 1;
  return codeOf(symbol) | (folded << 8) | (part << 16);
});

export function shapeOf(text: string): string {
  let shape = '';
  for (const character of text) {
    const code = codeOf(character);
    const plain = code < 0x80 ? PLAIN_BYTES[code] : 0;
    shape += String.fromCodePoint(plain === 0 ? traitsOf(code).symbol : plain & 0xff);
  }
  return shape;
}

/** `initials` has capitals only, but none next to another: it suits upper and title case alike. */
export const CASES = [
  'none',
  'upper',
  'lower',
  'title',
  'sentence',
  'mixed',
  'initials',
] as const satisfies (LetterCase | 'initials')[];
const [NONE, UPPER_CASE, LOWER_CASE, TITLE, SENTENCE, MIXED, INITIALS] = CASES.keys();

/** The bit that says that one part followed another somewhere in a text. */
export const succession = (previous: number, part: number): number => 1 << (4 * previous + part);
const after = (previous: number[], part: number): number =>
  previous.reduce((bits, one) => bits | succession(one, part), 0);

const ANY_UPPER = after([START, BREAK, UPPER, LOWER, INNER], UPPER);
const ANY_LOWER = after([START, BREAK, UPPER, LOWER, INNER], LOWER);
const INNER_UPPER = after([UPPER, LOWER, INNER], UPPER);
const LOWER_INITIAL = after([START, BREAK], LOWER);

/** The index in `CASES` of a text with these successions. */
export function caseOf(successions: number): number {
  if ((successions & ANY_UPPER) === 0) return successions & ANY_LOWER ? LOWER_CASE : NONE;
  if ((successions & ANY_LOWER) === 0)
    return successions & succession(UPPER, UPPER) ? UPPER_CASE : INITIALS;
  if (successions & INNER_UPPER) return MIXED;
  if ((successions & LOWER_INITIAL) === 0) return TITLE;
  return successions & succession(START, UPPER) ? SENTENCE : MIXED;
}
