// Means over a window that slides along a series. Its positions ascend.
import { get, set, setResult } from './doubles';

/**
 * For each window that starts at a position up to `last` and is shorter than `reach`, writes its
 * centre and its mean, and returns their number. The means of those that do not overlap also go to
 * `apart`, and their number to RESULTS.
 */
export function findMovingMeans(
  x: usize,
  y: usize,
  count: i32,
  reach: f64,
  last: f64,
  centres: usize,
  means: usize,
  apart: usize,
): i32 {
  let from = 0;
  let apartCount = 0;
  for (let to = 0, next = 0, sum = 0.0; from < count && get(x, from) <= last; from++) {
    while (to <= from || (to < count && get(x, to) < get(x, from) + reach)) sum += get(y, to++);
    const mean = sum / (to - from);
    set(centres, from, (get(x, from) + get(x, to - 1)) / 2);
    set(means, from, mean);
    if (from >= next) {
      set(apart, apartCount++, mean);
      next = to;
    }
    sum -= get(y, from);
  }
  setResult(0, apartCount);
  return from;
}

/** Writes each value less the mean of the cycle around it. */
export function removeCycleMeans(x: usize, y: usize, count: i32, length: f64, rest: usize): void {
  const latest = get(x, count - 1) - length;
  const base = get(y, 0);
  for (let i = 0, start = 0, end = 0, sum = 0.0; i < count; i++) {
    const from = max(get(x, 0), min(get(x, i) - length / 2, latest));
    for (; end < count && (end <= i || get(x, end) < from + length); end++)
      sum += get(y, end) - base;
    for (; start < count && get(x, start) < from; start++) sum -= get(y, start) - base;
    set(rest, i, get(y, i) - base - sum / (end - start));
  }
}
