// The one pass over a cell's bytes. Working out a new shape is slow, so this pass also rules out
// the texts that would each bring a new one: hashes, addresses and sentences.
import { isDigit, isLetter, LOWER_CASE, SPACE, ZERO } from '../../../core/bytes/bytes.js';
import { isLikelyYear } from './calendar.js';

/** Fits an interval between two times with nanoseconds and zones. Longer cells are text. */
export const MAX_BYTES = 96;
/** The first digit comes within this many bytes, even after a weekday in Thai. */
const MAX_LEADING_BYTES = 40;
/** So many stand between the numbers of `14 de marzo de 2025`. More are those of a sentence. */
const MAX_SPACES = 4;
/** As many bytes as the letters of `Wed 14 Mar 25` have, and the era and marks of `令和7年3月14日`. */
const [MAX_SHORT_LETTERS, MAX_MARKED_LETTERS] = [9, 21];
/** The first bytes of 年, 月, 日, 度, 時, 分 and 秒 are from here on, and those of most alphabets below. */
const EAST_ASIAN_LEAD = 0xe3;
const [LOWER_H, LOWER_M, LOWER_T, COLON, FIRST_LETTER] = Buffer.from('hmt:A');

/** Whether one or two letters stand between digits, as in a hash, and are no `T` or `h`. */
function isWithinCode(bytes: Buffer, at: number, end: number): boolean {
  if (at + 1 >= end || !isLetter(bytes[at])) return false;
  if (!isDigit(bytes[at + 1]))
    return at + 2 < end && isLetter(bytes[at + 1]) && isDigit(bytes[at + 2]);
  const letter = bytes[at] | LOWER_CASE;
  return letter !== LOWER_T && letter !== LOWER_H;
}

/** Whether digits are a year of any era that is written in full, or a compact date. */
function isWrittenYear(value: number, digits: number): boolean {
  return digits >= 8 || (value >= 1500 && value <= 2699 && digits === 4);
}

/** Whether a cell with words, but with neither a full year nor a colon, is as short as a date is. */
function mayBeShortDate(
  bytes: Buffer,
  start: number,
  end: number,
  greatest: number,
  letters: number,
): boolean {
  const isMarked = bytes[start] >= EAST_ASIAN_LEAD || bytes[end - 3] >= EAST_ASIAN_LEAD;
  return isMarked ? letters <= MAX_MARKED_LETTERS : greatest < 100 && letters <= MAX_SHORT_LETTERS;
}

/** Whether a cell's only number may make a date or time, as in `May 2024`, `May-24` or `3 p.m.`. */
function mayStandAlone(value: number, bytes: Buffer, start: number, end: number): boolean {
  if (bytes[start] >= EAST_ASIAN_LEAD && bytes[end - 3] >= EAST_ASIAN_LEAD) return true;
  if (value >= 100) return isLikelyYear(value);
  if (isDigit(bytes[end - 1])) return !isLetter(bytes[end - 3]) && end - start <= 16;
  return (bytes[end - 1] | LOWER_CASE) === LOWER_M || (bytes[end - 2] | LOWER_CASE) === LOWER_M;
}

/** Puts the cell's numbers into `values`, and returns a key for its shape; -1 if it is plainly no date. */
export function collectNumbers(
  bytes: Buffer,
  start: number,
  end: number,
  values: Float64Array,
): number {
  if (end - start > MAX_BYTES) return -1;
  // Two hashes of 26 bits side by side: at 52 bits a collision is negligible.
  let low = 0;
  let high = 0;
  let count = 0;
  let greatest = 0;
  let letters = 0;
  let spaces = 0;
  let hasYearOrClock = false;
  for (let at = start; at < end;) {
    const first = at;
    let symbol = bytes[at++];
    if (isDigit(symbol)) {
      let value = symbol - ZERO;
      while (at < end && isDigit(bytes[at])) value = value * 10 + bytes[at++] - ZERO;
      values[count++] = value;
      symbol = 0x100 + at - first;
      spaces = 0;
      if (value > greatest) greatest = value;
      if (isWrittenYear(value, at - first) || (at < end && bytes[at] === COLON))
        hasYearOrClock = true;
      if (isWithinCode(bytes, at, end)) return -1;
    } else if (count === 0 && at - start > MAX_LEADING_BYTES) return -1;
    else if (symbol >= FIRST_LETTER) letters++;
    else if (symbol === SPACE && ++spaces > MAX_SPACES) return -1;
    low = Math.imul(low ^ symbol, 0x01000193) + 1;
    high = Math.imul(high + symbol, 0x2c1b3c6d) ^ (high >>> 15);
  }
  if (!hasYearOrClock && letters > 0 && !mayBeShortDate(bytes, start, end, greatest, letters))
    return -1;
  // `2025 JAN`, but not `2025 Main Street`.
  if (count === 1 && spaces > 1 && greatest >= 100 && isDigit(bytes[start])) return -1;
  if (count === 0 || (count === 1 && !mayStandAlone(values[0], bytes, start, end))) return -1;
  return (high >>> 6) * 0x4000000 + (low >>> 6);
}
