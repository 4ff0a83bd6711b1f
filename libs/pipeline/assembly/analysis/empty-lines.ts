// Finds the rows of a text column that have no value.
import { firstLanes, lanesOf, LF } from '../bytes';

/**
 * Counts each empty line in its band: `counts` has a 32-bit integer for each of `bands` equal
 * stretches of `rows`. Returns the row after the last line.
 */
export function countEmptyLines(
  from: usize,
  end: usize,
  firstRow: i32,
  rows: i32,
  counts: usize,
  bands: i32,
): i32 {
  let row = firstRow;
  for (let at = from, isAtStart = 1; at < end; at += 16) {
    const ends = i8x16.bitmask(lanesOf(v128.load(at), LF)) & firstLanes(min(16, i32(end - at)));
    for (let empty = ends & ((ends << 1) | isAtStart); empty !== 0; empty &= empty - 1) {
      const emptyRow = row + popcnt(ends & firstLanes(ctz(empty)));
      const count = counts + 4 * usize((u64(emptyRow) * u64(bands)) / u64(rows));
      store<u32>(count, load<u32>(count) + 1);
    }
    row += popcnt(ends);
    isAtStart = ends >> 15;
  }
  return row;
}
