// The places where a series departs from its usual course much further than it does elsewhere.
//
// No distribution is assumed. The series is cut into parts, and the largest departure of each part
// shows what is routine. This is done for means over several widths, since a long mild departure
// is as telling as a short sharp one.
import { quantile } from '../arrays/sorted.js';

/** Enough parts for a quantile of their extremes, and each long enough to have an extreme. */
const PARTS = 40;
/** What one part in five reaches is routine. A few episodes, each in a part or two, do not move it. */
const ROUTINE_QUANTILE = 0.8;
/** An extreme must be this many times the routine one, which normal noise hardly ever is. */
const MIN_RATIO = 2;
/** Each width is this many times the one before; a width between them would find little more. */
const WIDTH_FACTOR = 4;

export interface Extreme {
  /** The bins over which the departure was averaged. */
  start: number;
  end: number;
  /** The mean departure, with its sign. */
  departure: number;
  /** Its size over that of the routine extreme at the same width. */
  ratio: number;
  /** The same, with both measured from the median extreme. It is lower where the noise is skewed. */
  tailRatio: number;
}

function largestIn(sums: Float64Array, from: number, to: number, width: number): number {
  let best = from;
  for (let i = from, most = 0; i < to; i++) {
    const size = Math.abs(sums[i + width] - sums[i]);
    if (size <= most) continue;
    most = size;
    best = i;
  }
  return best;
}

function extremesAt(sums: Float64Array, width: number, floor: number): Extreme[] {
  const places = sums.length - width;
  const parts = Math.min(PARTS, places);
  const edge = (part: number): number => Math.floor((part * places) / parts);
  const departureAt = (start: number): number => (sums[start + width] - sums[start]) / width;
  const starts = Array.from({ length: parts }, (_, i) =>
    largestIn(sums, edge(i), edge(i + 1), width),
  );
  const sizes = Float64Array.from(starts, (start) => Math.abs(departureAt(start))).sort();
  const median = quantile(sizes, 0.5);
  const routine = Math.max(floor, quantile(sizes, ROUTINE_QUANTILE));
  return starts.flatMap((start) => {
    const departure = departureAt(start);
    const ratio = Math.abs(departure) / routine;
    const tailRatio = (Math.abs(departure) - median) / (routine - median);
    return ratio >= MIN_RATIO ? [{ start, end: start + width, departure, ratio, tailRatio }] : [];
  });
}

/** The furthest out first. Departures up to `floor` are routine in any case. */
export function extremesOf(departures: Float64Array, floor: number): Extreme[] {
  const sums = new Float64Array(departures.length + 1);
  for (let i = 0; i < departures.length; i++) sums[i + 1] = sums[i] + departures[i];
  const widest = Math.max(1, departures.length / PARTS);
  const extremes = [];
  for (let width = 1; width <= widest; width *= WIDTH_FACTOR)
    extremes.push(...extremesAt(sums, width, floor));
  return extremes.sort((a, b) => b.ratio - a.ratio);
}
