import { CR, firstLanes, lanesOf, LF } from './bytes';

/**
 * Counts the line ends that finish in a range: LF, CRLF, CR CR LF, or a CR alone. It looks at the two
 * bytes after the range.
 */
export function countLineEnds(from: usize, end: usize): i32 {
  let count = 0;
  for (let at = from; at < end; at += 16) {
    const bytes = v128.load(at);
    const next = v128.load(at, 1);
    const beforeCrLf = v128.and(lanesOf(next, CR), lanesOf(v128.load(at, 2), LF));
    const loneReturns = v128.andnot(lanesOf(bytes, CR), v128.or(lanesOf(next, LF), beforeCrLf));
    const ends = i8x16.bitmask(v128.or(lanesOf(bytes, LF), loneReturns));
    count += popcnt(ends & firstLanes(<i32>min(end - at, 16)));
  }
  return count;
}
