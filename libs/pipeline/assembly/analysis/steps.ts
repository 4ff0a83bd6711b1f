// The distances between neighbouring values. Each kernel takes a block, and goes on from what the
// blocks before it left in RESULTS.
import { get, result, setResult } from './doubles';

/** The widest distance so far, gaps aside, and the last value. */
export function widenStep(values: usize, count: i32): void {
  let widest = result(0);
  let before = result(1);
  for (let i = 0; i < count; i++) {
    const value = get(values, i);
    if (isNaN(value)) continue;
    if (abs(value - before) > widest) widest = abs(value - before);
    before = value;
  }
  setResult(0, widest);
  setResult(1, before);
}

/** Of ascending values: how many differ, the longest run, the least gap, the last value and its run. */
export function countRuns(sorted: usize, count: i32): void {
  let distinct = i64(result(0));
  let longest = i64(result(1));
  let leastGap = result(2);
  let before = result(3);
  let run = i64(result(4));
  for (let i = 0; i < count; i++) {
    const value = get(sorted, i);
    const isNew = value !== before;
    distinct += i64(isNew);
    run = select<i64>(1, run + 1, isNew);
    longest = max(longest, run);
    if (i32(value - before < leastGap) & i32(isNew)) leastGap = value - before;
    before = value;
  }
  setResult(0, f64(distinct));
  setResult(1, f64(longest));
  setResult(2, leastGap);
  setResult(3, before);
  setResult(4, f64(run));
}
