// An instrument that is stopped early may write a line for each reading that it never made.
import { isTyped, type RowScorer } from '../records/column-hints.js';
import { filledCount } from '../records/line-kinds.js';
import type { RecordReader, TextRecord } from '../records/record-reader.js';

/** Two equal lines may be a row without values that was written twice. */
const MIN_LINES = 3;
/** Bounds memory. A longer run is skipped in several steps. */
const MAX_LINES = 10_000;
/** A time or a date of zeros. A plain 0 may be the label of a group. */
const ZERO_TIME = /^\s*0+(?:[-/.: ]0+){2,}\s*$|^\s*0+:0+\s*$/;

/** The run of equal lines from here on, if each has only a first value where rows have several. */
export function fillerFrom(
  first: TextRecord,
  records: RecordReader,
  { width, hints }: RowScorer,
): TextRecord[] | undefined {
  const { cells, count } = first;
  if (width <= 2 || !isTyped(hints[0].kind) || filledCount(cells) !== 1) return undefined;
  if (count > 1 && !ZERO_TIME.test(cells[0])) return undefined;
  const text = records.text(first);
  const run = [first];
  for (let next = records.at(first.next); next && records.text(next) === text;) {
    if (run.push(next) === MAX_LINES + MIN_LINES) return run.slice(0, MAX_LINES);
    next = records.at(next.next);
  }
  return run.length >= MIN_LINES ? run : undefined;
}
