// Parses numbers in plain notation, such as -12.5e-3, directly from bytes.
import { COMMA, LOWER_CASE, LOWER_E, MINUS, PLUS, POINT, ZERO } from '../../../core/bytes/bytes.js';

/** Every power of ten up to here is a double, exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A parsed number. One object is reused for all cells, to avoid allocation. */
export class NumberCell {
  value = 0.5; // A fraction makes V8 store the field as a double from the start.
  /** Written with neither fraction nor exponent. */
  whole = false;
  /** It has a leading zero or looks like a telephone number, so it may be a code. */
  looksLikeCode = false;
  /** The decimal mark that the cell implies, POINT or COMMA; 0 if it fits both. */
  mark = 0;
  /** The mark could also separate thousands, as in `1,234`. */
  ambiguousMark = false;
  /** The number in plain notation; empty if the cell is already plain, with either decimal mark. */
  text = '';
  grouping = '';
  /** Its currency, or else the word after it, which its column may find to be no unit. */
  unit = '';
  /** A further word or symbol, as in `$5 DR` and `12.3*`. */
  affix = '';
  /** A space stands between the number and the word after it. */
  spaced = false;
  /** In accounting brackets, with the sign behind, with an affix, wrapped, or censored. */
  bracketed = false;
  /** For a result such as `<0.05`, the side of `value` on which the true value lies. */
  censored: 'below' | 'above' | '' = '';
}

/**
 * Reads `-12.5e-3` and its parts straight from bytes; false for anything else.
 *
 * A whole number below 2^53 times or over an exact power of ten takes one rounding, so it is what
 * `Number()` gives (Clinger, 1990). The few numbers beyond that go through `Number()` itself.
 */
export function readPlainNumber(
  bytes: Buffer,
  start: number,
  end: number,
  cell: NumberCell,
): boolean {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let at = first;
  let digits = 0;
  let digit: number;
  for (; at < end && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) digits = digits * 10 + digit;
  const wholeEnd = at;
  if (wholeEnd === first) return false;

  let mark = 0;
  let power = 0;
  if (at < end && (bytes[at] === POINT || bytes[at] === COMMA)) {
    mark = bytes[at++];
    for (; at < end && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) digits = digits * 10 + digit;
    power = wholeEnd + 1 - at;
    if (power === 0) return false;
  }
  const leadingZero = bytes[first] === ZERO;
  cell.ambiguousMark = power === -3 && at === end && wholeEnd - first <= 3 && !leadingZero;
  if (at < end) {
    const exponent = readExponent(bytes, at, end);
    if (Number.isNaN(exponent)) return false;
    power += exponent;
  }

  if (digits > Number.MAX_SAFE_INTEGER || power < -22 || power > 22) {
    cell.value = Number(bytes.toString('latin1', start, end).replace(',', '.'));
  } else {
    const size = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
    cell.value = negative ? -size : size;
  }
  cell.whole = wholeEnd === end;
  cell.looksLikeCode = leadingZero && wholeEnd - first > 1;
  cell.mark = mark;
  return true;
}

function readExponent(bytes: Buffer, start: number, end: number): number {
  if ((bytes[start] | LOWER_CASE) !== LOWER_E) return NaN;
  const sign = bytes[start + 1];
  let at = sign === MINUS || sign === PLUS ? start + 2 : start + 1;
  if (at >= end) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return NaN;
    exponent = exponent * 10 + digit;
  }
  return sign === MINUS ? -exponent : exponent;
}

/** Whether a number is one such as -99 or -999.9, which instruments often write for "no value". */
export function isRunOfNines(value: number): boolean {
  return value <= -99 && /^-9+(\.9+)?$/.test(String(value));
}
