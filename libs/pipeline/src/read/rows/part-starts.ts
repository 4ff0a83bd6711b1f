import type { FileSettings } from '@csvmill/settings';
import type { Plan } from '../plan/plan.js';
import { RecordReader } from '../records/record-reader.js';
import { TextWindow } from '../records/text-window.js';
import { guessRecordStart } from '../records/record-start.js';

/** Searched for the first record of a part, for each 100 columns. */
const CUT_WINDOW_BYTES = 1 << 14;
/** Parts grow with each such number of columns, or their per-column reports would exceed their data. */
const COLUMNS_PER_PART_SIZE = 2000;
/** A file of this size is worth several cores, and its tables are read one after another. */
const MIN_SHARED_FILE_BYTES = 4 << 20;
/** So each of them is cut at least in two, unless it is too small to repay the further tasks. */
const MIN_HALVED_BYTES = 1 << 20;

/** Cuts the data up to `end` into parts of about equal size, each starting at what seems to be a record. */
export function partStarts(
  { source, text, syntax, head }: Plan,
  end: number,
  { partBytes, maxColumns, maxRecordBytes }: FileSettings,
): number[] {
  const width = head.names.length;
  const size = end - head.dataStart;
  const parts = Math.max(
    Math.ceil(size / (partBytes * Math.ceil(width / COLUMNS_PER_PART_SIZE))),
    source.bytes >= MIN_SHARED_FILE_BYTES && size >= MIN_HALVED_BYTES ? 2 : 1,
  );
  const capacity = Math.min(maxColumns, text.size + 1) + 1;
  const starts = [head.dataStart];
  for (let part = 1; part < parts; part++) {
    const origin = head.dataStart + Math.floor((size * part) / parts);
    const window = new TextWindow(text, origin, CUT_WINDOW_BYTES * Math.ceil(width / 100));
    const reader = new RecordReader(window, syntax, capacity, maxRecordBytes, 0);
    const start = origin + (guessRecordStart(reader, head.minCells ?? width) ?? Infinity);
    if (start > starts[starts.length - 1] && start < end) starts.push(start);
  }
  return starts;
}
