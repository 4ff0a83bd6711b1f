import { afterLineEnd, lineEnd } from './scanner.js';
import type { RecordReader, TextRecord } from './record-reader.js';

/** Few quoted cells have more lines. A wrong guess costs only a second read. */
const MAX_TRIES = 64;
/** One line within a quoted cell may look like a row; three in a row rarely do. */
const RECORDS_CHECKED = 3;

/**
 * Guesses where the first record in a window starts: at the first line that begins a run of well-
 * formed records. `checkPlan` corrects a wrong guess.
 */
export function guessRecordStart(reader: RecordReader, width: number): number | undefined {
  const { window, syntax } = reader;
  const lineAfter = (at: number): number => afterLineEnd(window.bytes, lineEnd(window.bytes, at));
  const quote = String.fromCharCode(syntax.quote);
  const isWellFormed = (record: TextRecord): boolean =>
    record.count === width &&
    !record.badQuotes &&
    reader.text(record).split(quote).length % 2 === 1;
  const first = lineAfter(0);
  for (let start = first, tries = 0; start + 2 < window.length && tries < MAX_TRIES; tries++) {
    if (reader.from(start, RECORDS_CHECKED).every(isWellFormed)) return start;
    start = lineAfter(start);
  }
  return first + 2 < window.length ? first : undefined;
}
