// Gives each different line of a column file a code, and counts its rows. The caller keeps the
// dictionary between chunks: its entries, and the text of their lines one after another.
import {
  ENTRY_COUNT,
  ENTRY_FIELDS,
  ENTRY_FIRST_ROW,
  ENTRY_HASH,
  ENTRY_START,
  MAX_ENTRIES,
  RESULTS,
  ROWS_READ,
  WRITTEN,
} from '../../src/core/kernels/contract';
import { firstLanes, lanesOf, LF } from '../bytes';
import { GOLDEN } from './hashing';

const ENTRY_BYTES = 4 * ENTRY_FIELDS;

let entries: usize = 0;
let size = 0;
let text: usize = 0;
let textBytes: usize = 0;
/** A hash table with two bytes a slot: a code plus 1, or 0 where the slot is free. */
let slots: usize = 0;
let lastSlot: u32 = 0;

/** There must be room after the entries and the text for those that the next chunk adds. */
export function setDictionary(
  entriesAt: usize,
  entryCount: i32,
  textAt: usize,
  textLength: usize,
  slotsAt: usize,
  slotCount: u32,
): void {
  entries = entriesAt;
  size = entryCount;
  text = textAt;
  textBytes = textLength;
  slots = slotsAt;
  lastSlot = slotCount - 1;
  memory.fill(slots, 0, 2 * slotCount);
  for (let code = 0; code < size; code++) {
    let slot = load<u32>(entries + ENTRY_BYTES * code, 4 * ENTRY_HASH) & lastSlot;
    while (load<u16>(slots + 2 * slot) !== 0) slot = (slot + 1) & lastSlot;
    store<u16>(slots + 2 * slot, code + 1);
  }
}

function mix(hash: u64, bytes: v128): u64 {
  const low = (hash ^ i64x2.extract_lane(bytes, 0)) * GOLDEN;
  const high = (rotl<u64>(low, 32) ^ i64x2.extract_lane(bytes, 1)) * GOLDEN;
  return high ^ (high >> 29);
}

/** `length` takes in the line end. */
function areEqual(line: usize, other: usize, length: usize): bool {
  let at: usize = 0;
  for (; length - at > 16; at += 16) {
    if (v128.any_true(v128.xor(v128.load(line + at), v128.load(other + at)))) return false;
  }
  const differing = i8x16.bitmask(i8x16.ne(v128.load(line + at), v128.load(other + at)));
  return (differing & firstLanes(i32(length - at))) === 0;
}

/** The code of a line, which is added if it is new; -1 if there are too many. */
function codeOf(line: usize, length: usize, hash: u32, row: i32): i32 {
  let slot = hash & lastSlot;
  for (; load<u16>(slots + 2 * slot) !== 0; slot = (slot + 1) & lastSlot) {
    const code = <i32>load<u16>(slots + 2 * slot) - 1;
    const entry = entries + ENTRY_BYTES * code;
    if (load<u32>(entry, 4 * ENTRY_HASH) !== hash) continue;
    if (areEqual(line, text + load<usize>(entry, 4 * ENTRY_START), length)) return code;
  }
  if (size === MAX_ENTRIES) return -1;
  const entry = entries + ENTRY_BYTES * size;
  store<u32>(entry, hash, 4 * ENTRY_HASH);
  store<usize>(entry, textBytes, 4 * ENTRY_START);
  store<i32>(entry, row, 4 * ENTRY_FIRST_ROW);
  store<i32>(entry, 0, 4 * ENTRY_COUNT);
  for (let at: usize = 0; at < length; at += 16)
    v128.store(text + textBytes + at, v128.load(line + at));
  textBytes += length;
  store<u16>(slots + 2 * slot, ++size);
  return size - 1;
}

/**
 * Writes two bytes to `codes` for each line. Returns the number of entries, or -1 if there are too
 * many. ROWS_READ gets the number of lines, and WRITTEN the length of the dictionary's text.
 */
export function codeLines(from: usize, end: usize, firstRow: i32, codes: usize): i32 {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  let rows = 0;
  for (let at = from; at < end; rows++) {
    const line = at;
    let hash: u64 = 0;
    let bytes = v128.load(at);
    for (; !v128.any_true(lanesOf(bytes, LF)); bytes = v128.load((at += 16)))
      hash = mix(hash, bytes);
    const rest = ctz(i8x16.bitmask(lanesOf(bytes, LF))) + 1;
    hash = mix(hash, v128.and(bytes, i8x16.lt_s(lanes, i8x16.splat(<i8>rest))));
    at += rest;
    const code = codeOf(line, at - line, u32(hash >> 32), firstRow + rows);
    if (code < 0) return -1;
    const count = entries + ENTRY_BYTES * code + 4 * ENTRY_COUNT;
    store<i32>(count, load<i32>(count) + 1);
    store<u16>(codes + 2 * rows, code);
  }
  store<i32>(RESULTS + 4 * ROWS_READ, rows);
  store<usize>(RESULTS + 4 * WRITTEN, textBytes);
  return size;
}
