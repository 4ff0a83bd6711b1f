// The values of a plottable column, counted off the sorted copy that its statistics needed anyway.
import type { LineOf } from '../source-lines.js';
import { MIX_A } from '../fingerprints.js';
import { Ranking, type ValueCounts } from './ranking.js';

export const MOST_COMPLETE_NUMBERS = 32;
const LISTED = 5;
const FILTER_BITS = 12;
const filter = new Uint8Array(1 << FILTER_BITS);

function halvesOf({ buffer, byteOffset, length }: Float64Array): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length);
}

/** Leaves out the sign, so that −0 finds 0. */
function slotOf(halves: Int32Array, at: number): number {
  return Math.imul(halves[2 * at] ^ (halves[2 * at + 1] << 1), MIX_A) >>> (32 - FILTER_BITS);
}

/** The first row of each wanted value, in one pass. The filter spares most rows a look-up. */
function firstRowsOf(values: Float64Array, wanted: number[]): Map<number, number> {
  const [rows, open] = [new Map<number, number>(), new Set(wanted)];
  const [halves, wantedHalves] = [halvesOf(values), halvesOf(new Float64Array(wanted))];
  filter.fill(0);
  for (let at = 0; at < wanted.length; at++) filter[slotOf(wantedHalves, at)]++;
  for (let row = 0, left = open.size; left > 0 && row < values.length; row++) {
    const slot = slotOf(halves, row);
    if (filter[slot] === 0 || !open.delete(values[row])) continue;
    rows.set(values[row], row);
    filter[slot]--;
    left--;
  }
  return rows;
}

function rank(sorted: Float64Array): Ranking {
  const ranking = new Ranking(MOST_COMPLETE_NUMBERS, LISTED);
  let start = 0;
  for (let end = 1; end < sorted.length; end++) {
    if (sorted[end] === sorted[end - 1]) continue;
    ranking.offer(start, end - start);
    start = end;
  }
  if (sorted.length > 0) ranking.offer(start, sorted.length - start);
  return ranking;
}

/** `values` has one entry a row, and `sorted` those that are not NaN, of which `distinct` differ. */
export function countNumbers(
  values: Float64Array,
  sorted: Float64Array,
  distinct: number,
  lineOf: LineOf,
): ValueCounts {
  if (distinct === sorted.length && distinct > MOST_COMPLETE_NUMBERS)
    return { distinct, singles: distinct, commonest: [], complete: false, rarest: [] };
  const ranking = rank(sorted);
  const rows = firstRowsOf(values, [...new Set(ranking.ids().map((at) => sorted[at]))]);
  return ranking.counts(({ id, count }) => ({
    value: String(sorted[id]),
    count,
    line: lineOf(rows.get(sorted[id]) as number),
  }));
}
