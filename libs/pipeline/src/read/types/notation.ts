// How a column's values were written: decimal mark, date formats, missing markers and the like.
import { formatInOrder } from '../cells/dates/date-layout.js';
import {
  commonestFirst,
  mergeTallies,
  type ColumnTypeCounts,
  type Tallies,
} from '../convert/column-type-counts.js';
import type { SentinelCount } from '../convert/conversion-result.js';
import type { Conversion } from '../plan/conversion.js';
import type { Notation } from '../../core/profile/table.js';

const textsOf = (tallies: Tallies): string[] => tallies.map(([text]) => text);

function markersOf(
  { words }: ColumnTypeCounts,
  conversion: Conversion,
  sentinels: SentinelCount[],
): string[] {
  const marked = ['', ...textsOf(words.missing)];
  if (conversion.kind === 'text')
    return marked.filter((text) => !(conversion.naIsValue && /^na$/i.test(text)));
  const own =
    conversion.kind === 'number' ? [conversion.token, ...sentinels.map(({ text }) => text)] : [];
  return [...new Set([...marked, ...textsOf(words.gap), ...own])];
}

function formatsOf({ formats }: ColumnTypeCounts, conversion: Conversion): Notation['dateFormats'] {
  const order = conversion.kind === 'datetime' ? conversion.order : 'ymd';
  const named = formats.map(([format, tally]): Tallies[number] => [
    formatInOrder(format, order),
    tally,
  ]);
  return commonestFirst(mergeTallies([named], [0])).map(([format, tally]) => ({
    format,
    ...tally,
  }));
}

export function notationOf(
  typeCounts: ColumnTypeCounts,
  conversion: Conversion,
  sentinels: SentinelCount[],
): Notation {
  const missingMarkers = markersOf(typeCounts, conversion, sentinels);
  const { counts, words, groupings, units } = typeCounts;
  switch (conversion.kind) {
    case 'number': {
      const { decimal } = conversion;
      const [otherMark, either] =
        decimal === '.' ? [',', counts.ambiguousComma] : ['.', counts.ambiguousPoint];
      const grouping =
        textsOf(commonestFirst(groupings)).find((mark) => mark !== decimal) ??
        (either > 0 ? otherMark : undefined);
      const marks = new Set([...textsOf(groupings), ...(either > 0 ? [otherMark] : []), decimal]);
      return {
        decimal,
        grouping,
        ...(marks.size > 2 && { mixedGrouping: true }),
        decorated: (conversion.unit !== '' && units.length > 0) || counts.bracketed > 0,
        missingMarkers,
      };
    }
    case 'datetime':
    case 'time':
      return {
        dateFormats: formatsOf(typeCounts, conversion),
        ...(counts.beyondStrptime > 0 && { beyondStrptime: true }),
        missingMarkers,
      };
    case 'boolean':
      return { trueValues: textsOf(words.true), falseValues: textsOf(words.false), missingMarkers };
    case 'text':
      return { missingMarkers };
  }
}
