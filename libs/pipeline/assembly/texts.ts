// Converts cells that can only be text, and booleans whose spelling has been seen before.
import {
  BLANK,
  FIRST_KNOWN,
  KNOWN,
  KNOWN_BYTES,
  KNOWN_STRIDE,
  VALUE_PREFIX_BITS,
  VALUE_PREFIXES,
  TEXT,
} from '../src/core/kernels/contract';
import {
  BACKSLASH,
  COLON,
  COMMA,
  CR,
  DOLLAR,
  firstLanes,
  lanesOf,
  LF,
  LOWER_A,
  LOWER_CASE,
  LOWER_N,
  LOWER_R,
  MINUS,
  nonDigits,
  ONE,
  POINT,
  SPACE,
  TWO,
  ZERO,
} from './bytes';
import { end, goTo, lines, rows, start, stopAt, tally, writesLines } from './column';

const SLASH: u8 = 0x2f;
const LOWER_J: u8 = 0x6a;
const LOWER_M: u8 = 0x6d;
/** The bytes of `19` and of `20`. */
const NINETEEN: u16 = 0x39_31;
const TWENTY: u16 = 0x30_32;
const NO_BREAK_SPACE_START: u8 = 0xc2;
const NO_BREAK_SPACE_END: u8 = 0xa0;
/** The bytes of `true` and of `false`, each with a line end. */
const TRUE_LINE: u64 = 0x0a_65_75_72_74;
const FALSE_LINE: u64 = 0x0a_65_73_6c_61_66;

/** The cell's index among the known texts; -1 if it is none of them. */
function findKnown(count: i32): i32 {
  const length = i32(end - start);
  if (length > KNOWN_BYTES) return -1;
  const bytes = v128.load(start);
  let found = -1;
  // Without an early exit, which the processor could not predict.
  for (let index = 0; index < count; index++) {
    const entry = KNOWN + KNOWN_STRIDE * index;
    const differing = i8x16.bitmask(i8x16.ne(bytes, v128.load(entry))) & firstLanes(length);
    found = select(found, index, differing | (length ^ load<u8>(entry, KNOWN_BYTES)));
  }
  return found;
}

/** Whether the cell is as short as `Q1 2001` or `KW 05/2001`, and may end in a year. */
function mayBePeriod(): bool {
  if (end - start < 7 || end - start > 10) return false;
  const mark = load<u8>(end - 5);
  const lead = load<u8>(end - 4);
  return (lead === ONE || lead === TWO) && (mark === SPACE || mark === MINUS || mark === SLASH);
}

/**
 * Whether a cell that begins with so many letters ends as a date in another language does. It is
 * true wherever `mayBeginDate` is.
 */
function endsAsDate(letters: usize): bool {
  if (end - start < 6 || <u32>load<u8>(end - 1) - ZERO > 9) return false;
  const mark = load<u8>(end - 3);
  if (mark === COLON) return true;
  const century = load<u16>(end - 4);
  if (century === NINETEEN || century === TWENTY) {
    const before = load<u8>(end - 5);
    if (before === SPACE || before === MINUS || before === SLASH || before === POINT) return true;
  }
  if (letters === 1 && (mark === SLASH || load<u8>(end - 2) === POINT)) return true;
  const isShort = letters <= 3 || load<u8>(start) === LOWER_J || load<u8>(start) === LOWER_M;
  return isShort && (mark === MINUS || mark === POINT);
}

/** Whether the letters up to `at` may be a currency's code or a sign, as `mayBeAmount` has it. */
function mayBeAmount(at: usize): bool {
  if (at - start > 3 || load<u8>(start) & LOWER_CASE || end - start < 5) return false;
  const cents = load<u8>(end - 3);
  const thousands = load<u8>(end - 4);
  const hasMark = cents === POINT || cents === COMMA || thousands === POINT || thousands === COMMA;
  if (hasMark && <u32>load<u8>(end - 1) - ZERO <= 9) return true;
  const isSpaced = load<u8>(at) === SPACE || load<u8>(at) === NO_BREAK_SPACE_START;
  const isCode = at - start === 3 && !(load<u8>(at - 1) & LOWER_CASE);
  return isCode && isSpaced && <u32>(load<u8>(at, 1) | LOWER_CASE) - LOWER_A >= 26;
}

/**
 * Whether the cell's first word rules out a number, a date, a boolean and a missing-value marker.
 */
function startsAsText(): bool {
  let at = start;
  let hash = 0;
  for (; at < end && <u32>(load<u8>(at) | LOWER_CASE) - LOWER_A < 26; at++) {
    hash = hash * 131 + (load<u8>(at) | LOWER_CASE);
  }
  const after = load<u8>(at);
  if (at === start || after === DOLLAR || (after === POINT && at === start + 1)) return false;
  if (at - start <= 2 && mayBePeriod()) return false;
  if (endsAsDate(at - start) || mayBeAmount(at)) return false;
  const bit = hash & (VALUE_PREFIX_BITS - 1);
  return ((load<u8>(VALUE_PREFIXES + (bit >> 3)) >> ((<u8>bit) & 7)) & 1) === 0;
}

/** For a cell of at most 31 bytes. */
function hasDigit(): bool {
  const others = nonDigits(v128.load(start)) | (nonDigits(v128.load(start, 16)) << 16);
  return (~others & firstLanes(i32(end - start))) !== 0;
}

/** Writes the cell as a line of a column file, and returns the place after it. */
function copyEscaped(target: usize): usize {
  let to = target;
  for (let at = start; at < end;) {
    const bytes = v128.load(at);
    const special = v128.or(
      lanesOf(bytes, BACKSLASH),
      v128.or(lanesOf(bytes, LF), lanesOf(bytes, CR)),
    );
    const step = min(i32(end - at), 16);
    const plain = min(ctz(i8x16.bitmask(special)), step);
    v128.store(to, bytes);
    at += plain;
    to += plain;
    if (plain === step) continue;
    const byte = load<u8>(at++);
    store<u8>(to++, BACKSLASH);
    store<u8>(to++, byte === LF ? LOWER_N : byte === CR ? LOWER_R : BACKSLASH);
  }
  store<u8>(to, LF);
  return to + 1;
}

/**
 * Texts without digits of up to `tokenBytes` are counted one by one, so an unknown one stops it.
 */
export function convertTexts(from: i32, known: i32, tokenBytes: usize): i32 {
  let to = lines;
  let row = from;
  for (; row < rows; row++) {
    goTo(row);
    if (start === end) {
      tally(BLANK, row);
      store<u8>(to++, LF);
      continue;
    }
    const last = load<u8>(end - 1);
    if (end - start <= 2 || last < SPACE || last === NO_BREAK_SPACE_END || !startsAsText()) break;
    if (end - start <= tokenBytes && !hasDigit()) {
      const index = findKnown(known);
      if (index < 0) break;
      tally(FIRST_KNOWN + index, row);
    }
    tally(TEXT, row);
    if (writesLines) to = copyEscaped(to);
  }
  return stopAt(row, to);
}

export function convertBooleans(from: i32, known: i32): i32 {
  let to = lines;
  let row = from;
  for (; row < rows; row++) {
    goTo(row);
    const index = findKnown(known);
    if (index < 0) break;
    tally(FIRST_KNOWN + index, row);
    const isTrue = load<bool>(KNOWN + KNOWN_STRIDE * index, KNOWN_BYTES + 1);
    store<u64>(to, isTrue ? TRUE_LINE : FALSE_LINE);
    to += isTrue ? 5 : 6;
  }
  return stopAt(row, to);
}
