// Describes everything below the data, from a sample of the text's end.
import type { Foot, Head } from '../../plan/plan.js';
import type { RowScorer } from '../../records/column-hints.js';
import type { Syntax } from '../../records/scanner.js';
import { TextWindow } from '../../records/text-window.js';
import { findMetadata } from '../head/find-metadata.js';
import { guessRecordStart } from '../../records/record-start.js';
import type { Sample } from '../sample/sample.js';
import { findFoot } from './find-foot.js';

/** Searched for a footer, for each 100 columns. It holds some dozens of lines. */
const TAIL_BYTES = 1 << 14;

export function describeFoot(
  sample: Sample,
  syntax: Syntax,
  head: Head,
  scorer: RowScorer,
  skipsText: boolean,
): Foot {
  const { text } = sample;
  const reach = TAIL_BYTES * Math.ceil(scorer.width / 100);
  const origin = Math.max(head.dataStart, text.size - reach);
  const reader = sample.reader(syntax, new TextWindow(text, origin, reach));
  const start = origin === head.dataStart ? 0 : guessRecordStart(reader, scorer.width);
  const records = start === undefined ? [] : reader.from(start, Infinity);
  const foot = findFoot(records, origin, text.size, scorer, skipsText);
  const below = records.filter(
    (record) => origin + record.start >= (foot.totals?.end ?? foot.dataEnd),
  );
  return { ...foot, metadata: findMetadata('below', below, reader, scorer.classifier) };
}
