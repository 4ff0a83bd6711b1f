import type { Head } from '../plan/plan.js';
import type { Syntax } from '../records/scanner.js';
import { TextWindow } from '../records/text-window.js';
import { guessRecordStart } from './sample/record-start.js';
import type { Sample } from './sample/sample.js';

/** Searched for the first record of a part, for each 100 columns. */
const CUT_WINDOW_BYTES = 1 << 14;
/** Parts grow with each such number of columns, or their per-column reports would exceed their data. */
const COLUMNS_PER_PART_SIZE = 2000;

/** Cuts the data into parts of about equal size, each starting at what seems to be a record. */
export function partStarts(
  sample: Sample,
  syntax: Syntax,
  head: Head,
  partBytes: number,
): number[] {
  const { text } = sample;
  const width = head.names.length;
  const size = text.size - head.dataStart;
  const parts = Math.ceil(size / (partBytes * Math.ceil(width / COLUMNS_PER_PART_SIZE)));
  const starts = [head.dataStart];
  for (let part = 1; part < parts; part++) {
    const origin = head.dataStart + Math.floor((size * part) / parts);
    const window = new TextWindow(text, origin, CUT_WINDOW_BYTES * Math.ceil(width / 100));
    const start = guessRecordStart(sample.reader(syntax, window, 0), head.minCells ?? width);
    if (start !== undefined && origin + start > starts[starts.length - 1])
      starts.push(origin + start);
  }
  return starts;
}
