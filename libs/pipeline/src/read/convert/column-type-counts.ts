// The counts from which a column's type is inferred. They do not depend on the type that the plan
// assumed, and the counts of parts add up exactly, so the result is the same however a file is
// split.
import { MEANINGS, type Meaning } from '../../core/vocabulary/words.js';
import type { CellType, Tally } from '../../core/profile/table.js';
import { mergeDateEvidence, type DateEvidence } from './date-evidence.js';

const NO_COUNTS = {
  cells: 0,
  blanks: 0,
  numbers: 0,
  /** Whole numbers with a leading zero. */
  padded: 0,
  /** Numbers that are such only with a decimal point, or only with a decimal comma. */
  pointOnly: 0,
  commaOnly: 0,
  /** Numbers such as `1.234` and `1,234`, whose mark may be either. */
  ambiguousPoint: 0,
  ambiguousComma: 0,
  bracketed: 0,
  /** Numbers with a space before the word after them, and those with cents or a thousands mark. */
  spaced: 0,
  moneyLike: 0,
  /** Cells such as `="007"`, and such as `'007`. */
  inFormulas: 0,
  afterApostrophes: 0,
  /** Results such as `<0.05` and `>2400`. */
  below: 0,
  above: 0,
  /** Cells such as `2-`, which are school grades unless other numbers have their sign behind. */
  gradeLike: 0,
  /** Numbers that may be dates, as `20240131` is, or network addresses. */
  compactDates: 0,
  addresses: 0,
  /** Dates that exist, for each order of day, month and year. */
  dmy: 0,
  mdy: 0,
  ymd: 0,
  /** Dates of ambiguous order: all, with dots, with dashes, and where dmy and mdy differ. */
  ambiguousOrder: 0,
  dotted: 0,
  dashed: 0,
  orderMatters: 0,
  versionLike: 0,
  /** Cells of the shape of `2001-02`; those that are spans; of years; and no date otherwise. */
  maySpan: 0,
  spans: 0,
  yearSpans: 0,
  spansOnly: 0,
  /** Dates in years such as 2568, and such as 114. */
  buddhistYears: 0,
  assumedEra: 0,
  notes: 0,
  times: 0,
  /** Dates and times that Python's strptime refuses under their format. */
  beyondStrptime: 0,
  oneLetter: 0,
  twoLetters: 0,
};

export type CellCounts = typeof NO_COUNTS;

const COUNT_NAMES = Object.keys(NO_COUNTS) as (keyof CellCounts)[];

export function noCounts(): CellCounts {
  return { ...NO_COUNTS };
}

/** Texts with their tallies, in the order of their first lines. */
export type Tallies<Key extends string = string> = [Key, Tally][];

export interface ColumnTypeCounts {
  counts: CellCounts;
  cellTypes: Tallies<CellType>;
  words: Record<Meaning, Tallies>;
  units: Tallies;
  affixes: Tallies;
  groupings: Tallies;
  formats: Tallies;
  /** The format of cells such as `18.00.00`, if they are times. */
  dottedClocks: Tallies;
  dates: DateEvidence;
  /** Short texts without a digit. More than MAX_TOKENS of them means that there were too many. */
  tokens: Tallies;
}

/** A part leaves out the counts that are 0: in a wide table, they would be most of its report. */
export interface PartTypeCounts extends Omit<ColumnTypeCounts, 'counts'> {
  counts: Partial<CellCounts>;
}

export function withoutZeros(counts: CellCounts): Partial<CellCounts> {
  const kept: Partial<CellCounts> = {};
  for (const key of COUNT_NAMES) if (counts[key] !== 0) kept[key] = counts[key];
  return kept;
}

/**
 * A column with more distinct words than this is free text. Each one kept slows every text cell.
 */
export const MAX_TOKENS = 8;
/** Bounds memory where text such as `12 Main` parses as a number with ever new units. */
export const MAX_UNITS = 64;

export function byMeaning(talliesOf: (meaning: Meaning) => Tallies): ColumnTypeCounts['words'] {
  const entries = MEANINGS.map((meaning) => [meaning, talliesOf(meaning)]);
  return Object.fromEntries(entries) as ColumnTypeCounts['words'];
}

export function totalOf(tallies: Tallies): number {
  return tallies.reduce((sum, [, { count }]) => sum + count, 0);
}

export function commonestFirst<Key extends string>(tallies: Tallies<Key>): Tallies<Key> {
  return tallies.toSorted(([, a], [, b]) => b.count - a.count || a.line - b.line);
}

/** Adds up the tallies of consecutive parts, whose lines count from the given first lines. */
export function mergeTallies<Key>(parts: [Key, Tally][][], firstLines: number[]): [Key, Tally][] {
  const merged = new Map<Key, Tally>();
  parts.forEach((tallies, part) => {
    for (const [key, { count, line }] of tallies) {
      const tally = merged.get(key);
      if (tally) tally.count += count;
      else merged.set(key, { count, line: firstLines[part] + line });
    }
  });
  return [...merged].sort(([, a], [, b]) => a.line - b.line);
}

export function mergeTypeCounts(parts: PartTypeCounts[], firstLines: number[]): ColumnTypeCounts {
  const counts = noCounts();
  for (const part of parts) {
    for (const [key, count] of Object.entries(part.counts))
      counts[key as keyof CellCounts] += count;
  }
  const merge = <Key extends string>(pick: (part: PartTypeCounts) => Tallies<Key>): Tallies<Key> =>
    mergeTallies(parts.map(pick), firstLines);
  return {
    counts,
    cellTypes: merge((part) => part.cellTypes),
    words: byMeaning((meaning) => merge((part) => part.words[meaning])),
    units: merge((part) => part.units),
    affixes: merge((part) => part.affixes),
    dottedClocks: merge((part) => part.dottedClocks),
    dates: mergeDateEvidence(parts.map((part) => part.dates)),
    groupings: merge((part) => part.groupings),
    formats: merge((part) => part.formats),
    tokens: merge((part) => part.tokens),
  };
}
