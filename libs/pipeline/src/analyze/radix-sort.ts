// A most-significant-digit radix sort for finite doubles.
//
// Float64Array.sort takes 110 ms a million values, and six passes from the least significant
// digit up take half of that. Here each range is cut by a digit fitted to its own least and
// greatest value, so two or three passes do, and a range of ties ends at once.
import { tallySort } from './tally-sort.js';

const INSERTION_LIMIT = 24;
/** More buckets than this and their write positions no longer stay in the cache. */
const MOST_BUCKETS = 4096;
const TALLIED_FROM = 50_000;
const MOST_DEPTH = 12;
/** A range wider than this many high words, eight powers of two, is cut by its bits. */
const WIDE_RANGE = 8 << 20;

const bucketEnds: Uint32Array[] = [];
const probe = new Float64Array(1);
const probeWords = new Int32Array(probe.buffer);

/** A double's high word, changed so that it rises with the value. */
function rising(word: number): number {
  return word ^ ((word >> 31) & 0x7fffffff);
}

function highWordOf(value: number): number {
  probe[0] = value;
  return rising(probeWords[1]);
}

function insertionSort(from: Float64Array, to: Float64Array, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const value = from[i];
    let j = i;
    for (; j > start && to[j - 1] > value; j--) to[j] = to[j - 1];
    to[j] = value;
  }
}

function countsToStarts(ends: Uint32Array, buckets: number, start: number): void {
  for (let bucket = 0, position = start; bucket < buckets; bucket++) {
    const count = ends[bucket];
    ends[bucket] = position;
    position += count;
  }
}

/** One pass: where it reads and writes, and where each bucket ends afterwards. */
interface Pass {
  from: Float64Array;
  to: Float64Array;
  start: number;
  end: number;
  ends: Uint32Array;
  buckets: number;
}

function scatterByValue(pass: Pass, least: number, scale: number): void {
  const { from, to, start, end, ends } = pass;
  for (let i = start; i < end; i++) ends[((from[i] - least) * scale) | 0]++;
  countsToStarts(ends, pass.buckets, start);
  for (let i = start; i < end; i++) to[ends[((from[i] - least) * scale) | 0]++] = from[i];
}

function scatterByBits(pass: Pass, lowWord: number, shift: number): void {
  const { from, to, start, end, ends } = pass;
  const words = new Int32Array(from.buffer, from.byteOffset, 2 * end);
  for (let i = start; i < end; i++) ends[(rising(words[2 * i + 1]) - lowWord) >>> shift]++;
  countsToStarts(ends, pass.buckets, start);
  for (let i = start; i < end; i++) {
    to[ends[(rising(words[2 * i + 1]) - lowWord) >>> shift]++] = from[i];
  }
}

/** Spreads the range over its buckets; false if its values lie too close for any digit. */
function scatter(pass: Pass, least: number, greatest: number): boolean {
  pass.ends.fill(0, 0, pass.buckets);
  // -0 equals 0 but has other bits, so a range that ends at either must take in both.
  const lowWord = highWordOf(least === 0 ? -0 : least);
  const span = highWordOf(greatest === 0 ? 0 : greatest) - lowWord;
  if (span > WIDE_RANGE && pass.buckets === MOST_BUCKETS) {
    scatterByBits(pass, lowWord, Math.clz32(MOST_BUCKETS - 1) - Math.clz32(span));
    return true;
  }
  const scale = (pass.buckets - 1) / (greatest - least);
  if (scale === 0 || scale === Infinity) return false;
  scatterByValue(pass, least, scale);
  return true;
}

/** Sorts a range of `from` into `home`, which is `from` at even depths and `to` at odd ones. */
function sortRange(
  from: Float64Array,
  to: Float64Array,
  start: number,
  end: number,
  depth: number,
): void {
  const home = depth % 2 === 0 ? from : to;
  let least = from[start];
  let greatest = least;
  for (let i = start + 1; i < end; i++) {
    if (from[i] < least) least = from[i];
    if (from[i] > greatest) greatest = from[i];
  }
  if (least === greatest) return void home.fill(least, start, end);

  const ends = (bucketEnds[depth] ??= new Uint32Array(MOST_BUCKETS));
  const buckets = Math.min(MOST_BUCKETS, end - start);
  if (depth === MOST_DEPTH || !scatter({ from, to, start, end, ends, buckets }, least, greatest)) {
    return home.set(from.subarray(start, end).sort(), start);
  }
  // Neighbouring small buckets are finished together: no value moves out of its own.
  let unsorted = start;
  for (let bucket = 0, first = start; bucket < buckets; first = ends[bucket++]) {
    if (ends[bucket] - first <= INSERTION_LIMIT) continue;
    insertionSort(to, home, unsorted, first);
    unsorted = ends[bucket];
    sortRange(to, from, first, unsorted, depth + 1);
  }
  insertionSort(to, home, unsorted, end);
}

function isAscending(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (!(values[i - 1] <= values[i])) return false;
  return true;
}

/** Sorts finite values in place. `spare` is overwritten, and must be at least as long. */
export function radixSort(values: Float64Array, spare?: Float64Array): Float64Array {
  if (values.length <= 256) return values.sort();
  if (isAscending(values) || (values.length >= TALLIED_FROM && tallySort(values))) return values;
  sortRange(values, spare ?? new Float64Array(values.length), 0, values.length, 0);
  return values;
}
