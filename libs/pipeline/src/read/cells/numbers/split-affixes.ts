// Tells apart the unit and the other affix among the things that stand around a number's digits.
import {
  FLAG_SYMBOL,
  isFlagLetters,
  isSignWord,
  powerOf,
} from '../../../core/vocabulary/affixes.js';
import { isCurrencyCode } from '../../../core/vocabulary/currencies.js';
import { isCurrency, isKnownUnit } from '../../../core/vocabulary/units.js';

/** A word by itself counts as the unit, although its column may find it to be something else. */
export interface Surroundings {
  unit: string;
  affix: string;
}

/** Signs that are a currency's only before cents, and otherwise mostly begin codes. */
const LETTER_SIGNS = new Map(Object.entries({ R: 'ZAR', RM: 'MYR', 'S/': 'PEN', 'S/.': 'PEN' }));
export const LETTER_SIGN = String.raw`(?:R(?=\p{Zs}|\d{1,3}[, ]\d{3})|RM|S/\.?)(?=.*[.,]\d\d\)?$)`;
const UNKNOWN_UNIT = /^[\p{L}°µ][\p{L}\d°µ/^²³·.%-]{0,15}$/u;
/** Fits the longest units. Longer ones, such as the rest of an address, are not taken apart. */
const MAX_SUFFIX_LENGTH = 16;
const MAY_HAVE_SYMBOL = /[*†‡#)\]ᵃ-ᶿʳˢ]$|^[*~≈DC]/u;
const SYMBOL_AFTER = new RegExp(`^(.*?\\d.*?)\\p{Zs}*(${FLAG_SYMBOL})$`, 'u');
const AFFIX_BEFORE = /^(?:([*~≈])\p{Zs}?|([DC][Rr]\.?)\p{Zs}(?=.*[.,]\d\d$))(.+)$/u;
/** The parts of a law or a questionnaire, such as `1(a)`. */
const SECTION = /^\d+\([a-z]+\)$/i;

export function isMoney(text: string): boolean {
  return isCurrency(text) || isCurrencyCode(text);
}

/** Takes off a flag that is no word, as in `12.3*` or `12.3 (e)`, or a `DR` in front. */
export function withoutOuterAffix(text: string): [rest: string, affix: string] {
  if (!MAY_HAVE_SYMBOL.test(text)) return [text, ''];
  const after = SYMBOL_AFTER.exec(text);
  const isUnit = after && after[2].length > 3 && isKnownUnit(after[2].slice(1, -1));
  if (after && !isUnit && !SECTION.test(text)) return [after[1], after[2]];
  const before = AFFIX_BEFORE.exec(text);
  return before ? [before[3], before[1] ?? before[2]] : [text, ''];
}

/** Without a space, a letter after a whole number is a code, as in `12F`, unless it multiplies. */
function isAffixWord(word: string, isSetOff: boolean): boolean {
  if (powerOf(word) !== undefined) return true;
  return isSetOff && (isSignWord(word) || isFlagLetters(word));
}

/** `isSetOff` if a space or a fraction parts the suffix from the whole number. */
export function splitAffixes(
  currency: string | undefined,
  suffix: string,
  isSpaced: boolean,
  isSetOff: boolean,
): Surroundings | undefined {
  if (suffix.length > MAX_SUFFIX_LENGTH) return undefined;
  if (currency !== undefined) {
    const fits = suffix === '' || isAffixWord(suffix, isSetOff) || isMoney(suffix);
    const unit = LETTER_SIGNS.get(currency) ?? currency;
    return fits && isMoney(unit) ? { unit, affix: suffix } : undefined;
  }
  const isOneWord =
    suffix === '' ||
    (!suffix.includes(' ') && isKnownUnit(suffix)) ||
    (isSpaced && UNKNOWN_UNIT.test(suffix)) ||
    isAffixWord(suffix, isSetOff) ||
    (isSetOff && isCurrencyCode(suffix));
  if (isOneWord) return { unit: suffix, affix: '' };
  const [, first = '', second = ''] =
    /^(\S+?)(?:\p{Zs}|(?=[\p{Sc}円元]$))(\S+)$/u.exec(suffix) ?? [];
  if (powerOf(first) !== undefined && isMoney(second)) return { unit: second, affix: first };
  const fits = isAffixWord(second, true) && (isKnownUnit(first) || isMoney(first));
  return fits ? { unit: first, affix: second } : undefined;
}
