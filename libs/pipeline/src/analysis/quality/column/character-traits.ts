// Classifies a character for three uses: a text's shape (`AB-12` has the shape `AA-99`), its letter
// case, and its folded form, which ignores case and spacing. Shape and folded form identify a text.
import { FOLDED_SHIFT, ITSELF, PART_SHIFT, START } from '../../../core/kernels/contract.js';
import type { LetterCase } from '../../../core/profile/quality.js';

// A character's part in a word. `INNER` is a digit, an apostrophe or a letter without case.
const BREAK = 0;
const UPPER = 1;
const LOWER = 2;
const INNER = 3;

const codeOf = (character: string): number => character.codePointAt(0) as number;

function packed(symbol: string | null, part: number, lower: string | null): number {
  const folded = lower === null ? 0 : codeOf(lower) + 1;
  return (
    (symbol === null ? ITSELF : codeOf(symbol)) | (part << PART_SHIFT) | (folded << FOLDED_SHIFT)
  );
}

/** Kept separate, as Unicode's classes take milliseconds to compile. */
function traitsOfAscii(character: string): number {
  if (/[A-Z]/.test(character)) return packed('A', UPPER, character.toLowerCase());
  if (/[a-z]/.test(character)) return packed('a', LOWER, character);
  if (/\d/.test(character)) return packed('9', INNER, character);
  const symbol = /[ -~]/.test(character) ? character : null;
  return packed(symbol, character === "'" ? INNER : BREAK, /\s/.test(character) ? null : character);
}

function traitsOfOther(character: string): number {
  if (/[\s\u200b]/.test(character)) return packed(null, BREAK, null);
  if (/\p{Lu}/u.test(character)) {
    const lower = character.toLowerCase();
    const isPair = lower.toUpperCase() === character && [...lower].length === 1;
    return packed('A', UPPER, isPair ? lower : character);
  }
  if (/\p{Ll}/u.test(character)) return packed('a', LOWER, character);
  if (/[\p{L}\p{M}]/u.test(character)) return packed('x', INNER, character);
  if (/\p{N}/u.test(character)) return packed('9', INNER, character);
  return packed(null, character === '’' ? INNER : BREAK, character);
}

const ofBasicPlane = new Int32Array(0x10000);

export function traitsOf(code: number): number {
  if (code > 0xffff) return traitsOfOther(String.fromCodePoint(code));
  return (ofBasicPlane[code] ||= (code < 0x80 ? traitsOfAscii : traitsOfOther)(
    String.fromCharCode(code),
  ));
}

/** The traits of each byte that is a printable character and no escape; 0 for the others. */
export const PLAIN_BYTES = Int32Array.from({ length: 256 }, (_, byte) =>
  byte < 0x20 || byte > 0x7e || byte === codeOf('\\') ? 0 : traitsOf(byte),
);

export function shapeOf(text: string): string {
  let shape = '';
  for (const character of text) {
    const symbol = traitsOf(codeOf(character)) & ITSELF;
    shape += symbol === ITSELF ? character : String.fromCharCode(symbol);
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
const succession = (previous: number, part: number): number => 1 << (4 * previous + part);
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
