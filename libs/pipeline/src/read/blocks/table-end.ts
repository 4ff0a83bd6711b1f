// Ends a table's plan where the next table begins, so that a text of many tables is not read again for
// each of them.
import type { FileSettings } from '@csvmill/settings';
import { partStarts } from '../detect/part-starts.js';
import { MAX_LISTED_BYTES, type Plan } from '../plan/plan.js';
import { CHUNK_BYTES } from '../records/text-window.js';
import { RowReader } from '../rows/row-reader.js';
import { countLines } from './count-lines.js';
import { findBelow } from './find-blocks.js';

/** The plan of a table whose rows end at `dataEnd`. `textLines` spares counting what follows. */
export function endedAt(
  plan: Plan,
  dataEnd: number,
  settings: FileSettings,
  textLines?: number,
): Plan {
  const { text } = plan;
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
    starts: partStarts(plan, dataEnd, settings),
  };
}

/**
 * Passes over a block's rows to find their end, without converting them. Reading its parts would show
 * that too, but they would reach to the end of the text.
 */
export function withEndFound(plan: Plan, settings: FileSettings, textLines?: number): Plan {
  if (plan.stated || !settings.footer) return plan;
  const limit = plan.text.size - MAX_LISTED_BYTES;
  let memory: Buffer | undefined;
  for (let at = plan.head.dataStart; at < limit; ) {
    const reader = new RowReader(plan, [at, Math.min(limit, at + CHUNK_BYTES)], settings, memory);
    while (reader.read());
    const { stop, endsAt } = reader.finish();
    if (endsAt !== undefined) return endedAt(plan, endsAt, settings, textLines);
    [at, memory] = [stop, reader.window.bytes];
  }
  return plan;
}
