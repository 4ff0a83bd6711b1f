// The values of a plottable column, counted off the sorted copy that its statistics needed anyway.
import { MIX_A } from '../../../core/kernels/contract.js';
import { endOfStretch } from '../../../stats/arrays/sorted.js';
import type { LineOf } from '../../../store/stored-columns.js';
import { Ranking, type ValueCounts } from './ranking.js';

/** Enough to list a rating scale, the hours of a day or the days of a month in full. */
const MAX_COMPLETE_NUMBERS = 32;
/** Enough to show a value that repeats suspiciously often. */
const LISTED = 5;
/** Gives 4,096 slots: few collisions among some dozen wanted values, and it fits in the cache. */
const FILTER_SHIFT = 20;
const filter = new Uint8Array(2 ** (32 - FILTER_SHIFT));

/** The low and the high half of each double. */
function halvesOf(values: Float64Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
}

/** Leaves out the sign, so that −0 finds 0. */
function slotOf(halves: Int32Array, at: number): number {
  return Math.imul(halves[2 * at] ^ (halves[2 * at + 1] << 1), MIX_A) >>> FILTER_SHIFT;
}

function nextPassing(halves: Int32Array, passes: Uint8Array, from: number, rows: number): number {
  let row = from;
  while (row < rows && passes[slotOf(halves, row)] === 0) row++;
  return row;
}

/** The first row of each wanted value, in one pass. The filter spares most rows a look-up. */
function firstRowsOf(values: Float64Array, wanted: number[]): Map<number, number> {
  const [rows, open] = [new Map<number, number>(), new Set(wanted)];
  const [halves, wantedHalves] = [halvesOf(values), halvesOf(new Float64Array(wanted))];
  filter.fill(0);
  for (let at = 0; at < wanted.length; at++) filter[slotOf(wantedHalves, at)]++;
  for (let row = 0; open.size > 0 && row < values.length; row++) {
    row = nextPassing(halves, filter, row, values.length);
    if (!open.delete(values[row])) continue;
    rows.set(values[row], row);
    filter[slotOf(halves, row)]--;
  }
  return rows;
}

/** The start of the next run of more than `length` equal values, or the end. */
function nextLongerRun(sorted: Float64Array, from: number, length: number): number {
  let start = from;
  while (start + length < sorted.length && sorted[start] !== sorted[start + length]) start++;
  return start + length < sorted.length ? start : sorted.length;
}

function rank(sorted: Float64Array): Ranking {
  const ranking = new Ranking(MAX_COMPLETE_NUMBERS, LISTED);
  for (let start = 0; start < sorted.length;) {
    const end = endOfStretch(sorted, start, sorted[start]);
    ranking.offer(start, end - start);
    start = nextLongerRun(sorted, end, ranking.maxSkippableCount());
  }
  return ranking;
}

/** `values` has one entry a row, and `sorted` those that are not NaN, of which `distinct` differ. */
export function countNumbers(
  values: Float64Array,
  sorted: Float64Array,
  distinct: number,
  lineOf: LineOf,
): ValueCounts {
  if (distinct === sorted.length && distinct > MAX_COMPLETE_NUMBERS)
    return { distinct, commonest: [], complete: false, rarest: [] };
  const ranking = rank(sorted);
  const rows = firstRowsOf(values, [...new Set(ranking.ids().map((at) => sorted[at]))]);
  return ranking.counts(distinct, ({ id, count }) => ({
    value: String(sorted[id]),
    count,
    line: lineOf(rows.get(sorted[id]) as number),
  }));
}
