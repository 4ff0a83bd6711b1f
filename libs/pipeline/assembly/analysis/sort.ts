// A most-significant-digit radix sort for doubles that are not NaN. Each range is cut by a digit
// fitted to its own least and greatest value, so two or three passes do, and a range of ties ends
// at once.
import { SORT_BUCKET_BITS } from '../../src/core/kernels/contract';

/** Up to about this many values, insertion sort is quicker than another pass. */
const INSERTION_LIMIT: usize = 24;

/** Turns doubles into integers in the same order, and such integers back into doubles. */
function flipNegatives(from: usize, end: usize): void {
  for (let at = from; at < end; at += 16) {
    const bits = v128.load(at);
    v128.store(at, v128.xor(bits, i64x2.shr_u(i64x2.shr_s(bits, 63), 1)));
  }
}

function insertionSort(from: usize, to: usize, bytes: usize): void {
  if (bytes === 0) return;
  let greatest = load<i64>(from);
  for (let at: usize = 8; at < bytes; at += 8) {
    // Most keys move one place or none. That takes no branch, which could not be predicted.
    const key = load<i64>(from + at);
    const lesser = min(key, greatest);
    greatest = max(key, greatest);
    let place = to + at - 8;
    for (; place > to && load<i64>(place - 8) > lesser; place -= 8)
      store<i64>(place, load<i64>(place - 8));
    store<i64>(place, lesser);
  }
  store<i64>(to + bytes - 8, greatest);
}

/** Spreads the keys over buckets in `to`, and leaves in `ends` the offset at which each ends. */
function scatter(
  from: usize,
  to: usize,
  bytes: usize,
  ends: usize,
  least: i64,
  shift: i64,
  buckets: usize,
): void {
  memory.fill(ends, 0, 4 * buckets);
  for (let at = from; at < from + bytes; at += 8) {
    const end = ends + 4 * usize((load<i64>(at) - least) >>> shift);
    store<usize>(end, load<usize>(end) + 8);
  }
  for (let end = ends, start: usize = 0; end < ends + 4 * buckets; end += 4) {
    const size = load<usize>(end);
    store<usize>(end, start);
    start += size;
  }
  for (let at = from; at < from + bytes; at += 8) {
    const key = load<i64>(at);
    const end = ends + 4 * usize((key - least) >>> shift);
    const offset = load<usize>(end);
    store<i64>(to + offset, key);
    store<usize>(end, offset + 8);
  }
}

/** Sorts the keys at `from` into `home`, which is either `from` or `to`. */
function sortKeys(from: usize, to: usize, home: usize, bytes: usize, ends: usize): void {
  let least = load<i64>(from);
  let greatest = least;
  for (let at = from; at < from + bytes; at += 8) {
    least = min(least, load<i64>(at));
    greatest = max(greatest, load<i64>(at));
  }
  if (least === greatest) {
    memory.copy(home, from, bytes);
    return;
  }
  const bits = min(SORT_BUCKET_BITS, 32 - clz(i32(bytes >> 3)));
  const shift = max(0, 64 - clz(greatest - least) - bits);
  const buckets = usize((greatest - least) >>> shift) + 1;
  scatter(from, to, bytes, ends, least, shift, buckets);

  // Neighbouring small buckets are finished together: no key moves out of its own.
  let unsorted: usize = 0;
  for (let next = ends, start: usize = 0; start < bytes; next += 4) {
    const end = load<usize>(next);
    if (end - start > 8 * INSERTION_LIMIT) {
      insertionSort(to + unsorted, home + unsorted, start - unsorted);
      sortKeys(to + start, from + start, home + start, end - start, ends + 4 * buckets);
      unsorted = end;
    }
    start = end;
  }
  insertionSort(to + unsorted, home + unsorted, bytes - unsorted);
}

/** Sorts in place. `spare` has room for as many values, and `ends` has SORT_WORK_BYTES. */
export function sortValues(values: usize, count: usize, spare: usize, ends: usize): void {
  flipNegatives(values, values + 8 * count);
  sortKeys(values, spare, values, 8 * count, ends);
  flipNegatives(values, values + 8 * count);
}
