// A series as a bounded number of bins: its values themselves, or their means in a long series.
import { DAY, HOUR, MINUTE } from '../../core/text/times.js';
import { firstAtLeast } from '../arrays/sorted.js';

/** Four to a pixel of a chart, and enough to keep the hours of half a year apart. */
const MAX_BINS = 4400;
/** Each divides a day or is made of whole days or weeks, so that a bin keeps its place in a season. */
const CLOCK_WIDTHS = [
  ...[1, 2, 5, 10, 15, 20, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 4, 6, 8, 12].map((hours) => hours * HOUR),
  ...[1, 7, 14, 28].map((days) => days * DAY),
];
/** Days are kept apart for this many bins, or 33 years, since a week would hide a holiday. */
const MAX_DAILY_BINS = 12_000;
/** In wider bins the usual value of a single row is not known, as it depends on the time of day. */
const MAX_WIDTH_FOR_ROWS = HOUR;

export interface Bins {
  /** The index of each bin's first value, and at the end the length of the series. */
  starts: Uint32Array;
  /** The position of each bin. */
  x: Float64Array;
  y: Float64Array;
  /** The length of a bin on the axis; 0 if each value is its own bin. */
  width: number;
  /** What is usual for a bin is usual for each of its values. */
  resolvesRows: boolean;
}

function meanBetween(y: Float64Array, start: number, end: number): number {
  // Four sums, since one would make each addition wait for the one before.
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let i = start;
  for (; i + 3 < end; i += 4) {
    a += y[i];
    b += y[i + 1];
    c += y[i + 2];
    d += y[i + 3];
  }
  for (; i < end; i++) a += y[i];
  return (a + b + c + d) / (end - start);
}

function widthFor(x: Float64Array, isTime: boolean): number {
  // Without the first and last hundredth, in which one stray time would widen every bin.
  const margin = Math.floor(x.length / 100);
  const span = x[x.length - 1 - margin] - x[margin];
  const least = span / MAX_BINS;
  if (!isTime || least < MINUTE / 2) return least;
  if (least > DAY && span <= MAX_DAILY_BINS * DAY) return DAY;
  return CLOCK_WIDTHS.find((width) => width >= least) ?? least;
}

/** `x` ascends, in Unix seconds if `isTime`. A stretch of the axis without values has no bin. */
export function binsOf(x: Float64Array, y: Float64Array, isTime: boolean): Bins {
  if (y.length <= MAX_BINS) {
    const starts = new Uint32Array(y.length + 1);
    for (let i = 0; i < starts.length; i++) starts[i] = i;
    return { starts, x, y, width: 0, resolvesRows: true };
  }
  const width = widthFor(x, isTime);
  const starts = [0];
  const positions = [];
  const means = [];
  for (let start = 0, count = 1, end: number; start < y.length; start = end) {
    const from = Math.floor(x[start] / width) * width;
    const to = width > 0 ? from + width : Infinity;
    // Most bins are as long as the one before, which spares a search through uncached memory.
    end = start + count;
    if (!(end < x.length && x[end - 1] < to && x[end] >= to))
      end = Math.max(start + 1, firstAtLeast(x, to));
    count = end - start;
    starts.push(end);
    positions.push(from);
    means.push(meanBetween(y, start, end));
  }
  return {
    starts: Uint32Array.from(starts),
    x: Float64Array.from(positions),
    y: Float64Array.from(means),
    width,
    resolvesRows: !isTime || width <= MAX_WIDTH_FOR_ROWS,
  };
}
