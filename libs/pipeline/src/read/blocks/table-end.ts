// Ends a table's plan where the next table begins, so that a text of many tables is not read again for
// each of them.
import type { FileSettings } from '@csvmill/settings';
import { CellReader } from '../cells/cell-reader.js';
import { partStarts } from '../rows/part-starts.js';
import { MAX_LISTED_BYTES, type Plan } from '../plan/plan.js';
import { CellClassifier, RowScorer } from '../records/column-hints.js';
import { RecordReader } from '../records/record-reader.js';
import { CHUNK_BYTES, TextWindow } from '../records/text-window.js';
import { RowReader } from '../rows/row-reader.js';
import { countLines } from './count-lines.js';
import { findBelow } from './find-blocks.js';

/** Among so many records of a table, one is nearly always a whole row. */
const RECORDS_TRIED = 8;
const FIRST_READ_BYTES = 1 << 12;

/** The plan of a table whose rows end at `dataEnd`. `textLines` spares counting what follows. */
export function endedAt(
  plan: Plan,
  dataEnd: number,
  settings: FileSettings,
  textLines?: number,
): Plan {
  const { text, starts } = plan;
  const foot = { metadata: plan.foot.metadata, dataEnd, reason: 'second table' };
  const isLong = text.size - dataEnd > MAX_LISTED_BYTES;
  const blocks = isLong ? findBelow(plan, dataEnd, settings) : [];
  if (blocks.length === 0) return { ...plan, foot };
  const [{ start }] = blocks;
  const lines =
    textLines === undefined
      ? countLines(plan, start, text.size)
      : textLines - countLines(plan, 0, start);
  return {
    ...plan,
    foot: { ...foot, rest: { start, lines, blocks } },
    // A plan of one part is revised within its task, and so must stay one.
    starts: starts.length === 1 ? starts : partStarts(plan, dataEnd, settings),
  };
}

/**
 * Passes over a table's rows to find their end, without converting them. Reading its parts would show
 * that too, but they would reach to the end of the text.
 */
export function withEndFound(plan: Plan, settings: FileSettings, textLines?: number): Plan {
  if (plan.stated || plan.rendering?.columns || !settings.footer) return plan;
  const limit = plan.text.size - MAX_LISTED_BYTES;
  let memory: Buffer | undefined;
  for (let at = plan.head.dataStart; at < limit;) {
    const reader = new RowReader(plan, [at, Math.min(limit, at + CHUNK_BYTES)], settings, memory);
    while (reader.read());
    const { stop, endsAt } = reader.finish();
    if (endsAt !== undefined) return endedAt(plan, endsAt, settings, textLines);
    [at, memory] = [stop, reader.window.bytes];
  }
  return plan;
}

/** Whether a later part seems to lie in another table, all of whose rows would take long to reject. */
export function hasForeignPart(
  { text, syntax, head, starts }: Plan,
  settings: FileSettings,
): boolean {
  if (starts.length === 1) return false;
  const scorer = new RowScorer(head.hints, new CellClassifier(new CellReader(settings)));
  const capacity = scorer.width + 1 + (syntax.columns?.[0] ?? 0);
  return starts.slice(1).some((start) => {
    const window = new TextWindow(text, start, FIRST_READ_BYTES);
    const reader = new RecordReader(window, syntax, capacity, settings.maxRecordBytes);
    for (let record = reader.at(0), tried = 0; record && tried < RECORDS_TRIED; tried++) {
      if (scorer.fits(record.cells)) return false;
      record = reader.at(record.next);
    }
    return true;
  });
}
