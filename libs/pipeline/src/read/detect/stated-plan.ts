// The plan for a text whose layout is stated. Only the types of its columns are left to be found.
import type { FileSettings } from '@csvmill/settings';
import { CellReader } from '../cells/cell-reader.js';
import type { PreparedText } from '../formats/prepare-text.js';
import type { Plan } from '../plan/plan.js';
import type { StatedLayout } from '../plan/stated-layout.js';
import { CellClassifier, scorerOf } from '../records/column-hints.js';
import { readStatedHead } from '../strict/stated-head.js';
import { roughConversion } from './guess-types.js';

/** Enough for a rough idea of each column. A wrong one costs only time. */
const HINT_RECORDS = 20;

/** The plan has one part, and no rules yet. */
export function statedPlan(
  prepared: PreparedText,
  stated: StatedLayout,
  settings: FileSettings,
): Plan {
  const { source, text, compression, encoding, warnings } = prepared;
  const { reader, bom, header, skipLines, ...top } = readStatedHead(text, stated, settings);
  const rows = reader.from(top.dataStart, HINT_RECORDS);
  const classifier = new CellClassifier(new CellReader(settings));
  const { hints } = scorerOf(rows, top.names.length, classifier);
  const reason = stated.strict ? 'strict reading guesses nothing' : 'the dialect states it';
  const decided = { delimiter: stated.delimiter || 'none', skipLines, header: header.length };
  const first = header.at(0) ?? rows.at(0);
  return {
    ...{ source, text, stated, warnings, syntax: reader.syntax },
    dialect: {
      ...{ compression, encoding: encoding.value, bom, aligned: false },
      delimiter: stated.delimiter ? stated.delimiter + (stated.skipSpace ? ' ' : '') : null,
      quote: stated.quote || null,
      escape: stated.escape === '\\' ? 'backslash' : 'double',
      lineEnd: (first && reader.text({ start: first.end, end: first.next })) || '\n',
      ...{ skipLines, headerRows: header.length, timezone: settings.timezone ?? 'UTC' },
      decisions: [
        encoding,
        ...Object.entries(decided).map(([setting, value]) => ({
          ...{ setting, value: String(value), reason },
        })),
      ],
    },
    head: {
      ...{ ...top, hints, units: top.names.map(() => '') },
      ...{ headerRows: [], preamble: { opening: '', records: 0 } },
    },
    foot: { dataEnd: text.size, reason: '' },
    starts: [top.dataStart],
    conversions: hints.map(roughConversion),
  };
}
