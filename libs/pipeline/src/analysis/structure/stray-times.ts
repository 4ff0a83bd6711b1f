// A time with a mistyped year would stretch the axis over years in which nothing was recorded.
import { DAY } from '../../core/text/times.js';
import { kernelSums } from '../../stats/arrays/kernel-sums.js';
import { rangeOf } from '../../stats/arrays/reductions.js';

/** A year that is off by one puts a row nearly this far from its neighbours, or farther. */
const MIN_JUMP = 300 * DAY;
/** The rows on either side of a stray time are this many times closer to each other than to it. */
const MIN_JUMP_RATIO = 10;
/** A first or last row that is in order may be a real early or late entry, unless it is this far out. */
const MIN_END_JUMP = 3650 * DAY;
const MIN_END_JUMP_IN_SPANS = 20;
/** Fewer rows do not show where the times belong. */
const MIN_ROWS = 8;
/** With more jumps than one and this share, the rows are just not in order of time. */
const MAX_STRAY_SHARE = 0.01;

/** Whether a time lies far from both of its neighbours. A neighbour that it lacks is NaN. */
function isIsolated(before: number, time: number, after: number): boolean {
  const least = Math.max(MIN_JUMP, MIN_JUMP_RATIO * Math.abs(after - before) || 0);
  return !(Math.abs(time - before) < least || Math.abs(time - after) < least);
}

/** Stops once it has found more than `limit`. */
function isolatedRows(times: Float64Array, limit: number): number[] {
  const rows: number[] = [];
  let before = NaN;
  let row = -1;
  for (let next = 0; next < times.length && rows.length <= limit; next++) {
    if (Number.isNaN(times[next])) continue;
    if (row >= 0) {
      if (isIsolated(before, times[row], times[next])) rows.push(row);
      before = times[row];
    }
    row = next;
  }
  if (row >= 0 && isIsolated(before, times[row], NaN)) rows.push(row);
  return rows;
}

/** Takes the few isolated times that lie outside the period of all others off the axis, and returns their rows. */
export function dropStrayTimes(times: Float64Array): number[] {
  if (times.length < MIN_ROWS) return [];
  const [widest] = kernelSums([times], [0, NaN], (call, count, at) => call.widenStep(at, count));
  if (widest < MIN_JUMP) return [];
  const limit = Math.max(1, MAX_STRAY_SHARE * times.length);
  const isolated = isolatedRows(times, limit);
  if (isolated.length === 0 || isolated.length > limit) return [];
  const others = times.slice();
  for (const row of isolated) others[row] = NaN;
  const isPlaced = (time: number): boolean => time === time;
  const [first, last] = [others.findIndex(isPlaced), others.findLastIndex(isPlaced)];
  const [start, end] = rangeOf(others);
  const rises = others[last] >= others[first];
  const strays = isolated.filter((row) => {
    const outside = Math.max(start - times[row], times[row] - end);
    const isEarly = times[row] < start;
    const isInOrder = (row < first && isEarly === rises) || (row > last && isEarly !== rises);
    const farOut = Math.max(MIN_END_JUMP, MIN_END_JUMP_IN_SPANS * (end - start));
    return end > start && outside > (isInOrder ? farOut : 0);
  });
  for (const row of strays) times[row] = NaN;
  return strays;
}
