// How a column's values were written: decimal mark, date formats, missing markers and the like.
import { formatInOrder, type DateReading } from '../cells/dates/date-layout.js';
import { REMARK_DIRECTIVE } from '../cells/dates/date-remark.js';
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

/** The words as they may stand in the file: also as `="NA"`, if it has such cells. */
function spellingsOf(texts: string[], { counts }: ColumnTypeCounts): string[] {
  return counts.inFormulas > 0 ? texts.flatMap((text) => [text, `="${text}"`]) : texts;
}

function markersOf(
  { words }: ColumnTypeCounts,
  conversion: Conversion,
  sentinels: SentinelCount[],
): string[] {
  const marked = ['', ...textsOf(words.missing)];
  if (conversion.kind === 'text')
    return marked.filter((text) => !(conversion.naIsValue && /^na$/i.test(text)));
  const { missingWords = [], censoredWords = [] } = conversion.kind === 'number' ? conversion : {};
  const own = [...missingWords, ...censoredWords, ...sentinels.map(({ text }) => text)];
  return [...new Set([...marked, ...textsOf(words.gap), ...own])];
}

function formatBy(format: string, { order, spans, buddhist }: DateReading): string {
  const ordered = formatInOrder(format, order).replace('%Y', buddhist ? '%Ey' : '%Y');
  return spans ? ordered.replace(/(?<=^%Y.)%m$|(?<=%M)%z$/, REMARK_DIRECTIVE) : ordered;
}

function formatsOf(
  { formats, dottedClocks }: ColumnTypeCounts,
  conversion: Conversion,
): Notation['dateFormats'] {
  const named: Tallies =
    conversion.kind === 'datetime'
      ? formats.map(([format, tally]) => [formatBy(format, conversion), tally])
      : [...formats.filter(([format]) => !format.includes('%1')), ...dottedClocks];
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
  const missingMarkers = spellingsOf(markersOf(typeCounts, conversion, sentinels), typeCounts);
  const { counts, words, groupings, units } = typeCounts;
  const isWrapped = counts.inFormulas + counts.afterApostrophes > 0;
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
        decorated:
          (conversion.unit !== '' && units.length > 0) ||
          counts.bracketed > 0 ||
          conversion.affixes !== undefined,
        missingMarkers,
      };
    }
    case 'datetime':
    case 'time': {
      const movesCentury = conversion.kind === 'datetime' && conversion.firstYear !== undefined;
      return {
        dateFormats: formatsOf(typeCounts, conversion),
        ...((counts.beyondStrptime > 0 || isWrapped || movesCentury) && { beyondStrptime: true }),
        missingMarkers,
      };
    }
    case 'boolean':
      return {
        trueValues: spellingsOf(textsOf(words.true), typeCounts),
        falseValues: spellingsOf(textsOf(words.false), typeCounts),
        missingMarkers,
      };
    case 'text':
      return { ...(isWrapped && { decorated: true }), missingMarkers };
  }
}
