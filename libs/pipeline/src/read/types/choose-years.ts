// Decides what a column's years are: financial years, years of another era, or of which century.
import { FIRST_SHORT_YEAR } from '../cells/dates/calendar.js';
import type { DateOrder, DateReading } from '../cells/dates/date-layout.js';
import { ENOUGH_SPAN_ENDS } from '../convert/date-evidence.js';
import { isEnough, wordsOfName, type ColumnFacts, type ColumnWarning } from './choice.js';

const YEAR_NAME = /\b(?:fy|fiscal|financial|season|years?|jahr|année|año)\b/;
const MONTH_NAME = /\b(?:month|monat|mois|mes)\b/;
/** Years this close on both sides of 1969 are more likely neighbours than a century apart. */
const MAX_YEARS_APART = 10;

/** Whether cells such as `2001-02` and `14.03.2025 06:00-07:00` are spans of time. */
function areSpans({ name, typeCounts: { counts, dates } }: ColumnFacts): boolean {
  if (!isEnough(counts.spans, counts.maySpan)) return false;
  if (dates.spanEnds.length >= ENOUGH_SPAN_ENDS || 2 * counts.spansOnly > counts.spans) return true;
  if (counts.yearSpans === 0 || counts.spans < counts.maySpan) return false;
  const words = wordsOfName(name);
  return dates.spanEnds.length > 1 || (YEAR_NAME.test(words) && !MONTH_NAME.test(words));
}

/** If the years run through 68 and 69, the century changes at the widest gap among them instead. */
function firstYearOf(shortYears: number[]): number | undefined {
  const usual = FIRST_SHORT_YEAR % 100;
  const sorted = shortYears.toSorted((a, b) => a - b);
  const later = sorted.findIndex((year) => year >= usual);
  if (later <= 0 || sorted[later] - sorted[later - 1] > MAX_YEARS_APART) return undefined;
  const gapBefore = (at: number): number => (sorted[at] - (sorted.at(at - 1) ?? 0) + 100) % 100;
  let widest = later;
  for (let at = later - 1; at >= 0; at--) if (gapBefore(at) > gapBefore(widest)) widest = at;
  return widest === later ? undefined : 1900 + sorted[widest];
}

export function chooseYears(
  column: ColumnFacts,
  order: DateOrder,
): { reading: DateReading; warnings: ColumnWarning[] } {
  const { counts, dates } = column.typeCounts;
  const buddhist = isEnough(counts.buddhistYears, counts[order]);
  const isYearFirst = order === 'ymd' && counts.ambiguousOrder > 0;
  const firstYear = isYearFirst ? undefined : firstYearOf(dates.shortYears);
  const guesses = [
    buddhist && 'years that were read as those of the Buddhist era, in which 2568 is 2025',
    counts.assumedEra > 0 && 'years that were read as those of Taiwan, in which 114 is 2025',
    firstYear && 'two-digit years on both sides of 69, which were read as one run of years',
  ];
  const remedy = 'If that is wrong, give their format with --date-formats, or use --type.';
  return {
    reading: {
      order,
      ...(areSpans(column) && { spans: true }),
      ...(buddhist && { buddhist }),
      ...(firstYear && { firstYear }),
    },
    warnings: guesses
      .filter(Boolean)
      .map((guess) => ({ code: 'ambiguous-year', message: `has ${guess}. ${remedy}` })),
  };
}
