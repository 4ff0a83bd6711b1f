// Tells lines of data from lines of words by their digits alone, whatever the delimiter is.
import { isDigit, isLetter } from '../../core/bytes/bytes.js';

/** The start of a line shows what it is, and this bounds the work on very long ones. */
const MAX_LENGTH = 1000;

function countIn(text: string, isCounted: (code: number) => boolean): number {
  let count = 0;
  for (let at = Math.min(text.length, MAX_LENGTH) - 1; at >= 0; at--)
    if (isCounted(text.charCodeAt(at))) count++;
  return count;
}

export function digitCount(text: string): number {
  return countIn(text, isDigit);
}

export function isMostlyDigits(text: string): boolean {
  return digitCount(text) > countIn(text, (code) => code > 0x7f || isLetter(code));
}

/** A date, a time or a number with a point or an exponent counts as one. */
export function numberCount(text: string): number {
  return text.match(/\d+(?:(?:[-/:.]|[eE][-+]?)\d+)*/g)?.length ?? 0;
}
