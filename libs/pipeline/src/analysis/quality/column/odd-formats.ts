// Which ways of writing are so rare beside a column's usual one that they are probably mistakes.
// In doubt nothing is flagged: a category that is merely rare is no mistake.
import type { Tally } from '../../../core/profile/table.js';
import { sumBy } from '../../../stats/arrays/reductions.js';
import { CASES } from './character-traits.js';
import type { Occurrences, OccurrencesBy } from './text-scan.js';

/** A judgement: a higher share flags columns that have two valid formats, a lower one misses mistakes. */
const MAX_ODD_SHARE = 0.05;
/** Fewer different values that look alike may do so by chance. */
const MIN_USUAL_VALUES = 10;
/** Of numbers written without leading zeros, a tenth are shorter than the rest by nature. */
const MAX_OTHER_LENGTH_SHARE = 0.02;
const MIN_CELLS_FOR_LENGTH = 100;
/** With fewer values or a smaller share, mixed case is more likely a name such as McKay than a code. */
const MIN_MIXED_VALUES = 3;
const MIN_MIXED_SHARE = 0.1;

type Amount = Pick<Occurrences, 'count' | 'entries'>;

function isUsual({ count, entries }: Amount, cells: number): boolean {
  return entries >= MIN_USUAL_VALUES && cells - count <= MAX_ODD_SHARE * cells;
}

/** A value that recurs about as often as the ordinary ones is a category of its own. */
function isRare(variant: Amount, usual: Amount): boolean {
  return variant.count / variant.entries <= Math.max(2, usual.count / usual.entries / 2);
}

const withoutRuns = (shape: string): string => shape.replace(/([Aax9])\1+/g, '$1');

/** The indexes of the odd shapes, in a column with `cells` values. */
export function oddShapes(shapes: (Occurrences & { shape: string })[], cells: number): Set<number> {
  const usual = shapes.find((shape) => isUsual(shape, cells));
  if (!usual) return new Set();
  const lengthIsFixed =
    cells >= MIN_CELLS_FOR_LENGTH && cells - usual.count <= MAX_OTHER_LENGTH_SHARE * cells;
  const isOdd = (other: (typeof shapes)[number]): boolean =>
    other !== usual &&
    isRare(other, usual) &&
    (lengthIsFixed || withoutRuns(other.shape) !== withoutRuns(usual.shape));
  return new Set([...shapes.keys()].filter((index) => isOdd(shapes[index])));
}

type Case = (typeof CASES)[number];

const CASE_CONVENTIONS: { usual: Case[]; odd: Case[] }[] = [
  { usual: ['upper', 'initials'], odd: ['lower', 'title', 'sentence', 'mixed'] },
  { usual: ['lower'], odd: ['upper', 'title', 'sentence', 'mixed'] },
  // Names such as McKay are mixed.
  { usual: ['title', 'sentence', 'initials'], odd: ['upper', 'lower'] },
];

/** The indexes in `CASES` of the odd ones. */
export function oddCases(cases: OccurrencesBy): Set<number> {
  const amountOf = (names: readonly Case[]): Amount => {
    const seen = names.map((name) => cases[CASES.indexOf(name)]);
    const sum = (field: keyof Amount): number => sumBy(seen, (one) => one?.[field] ?? 0);
    return { count: sum('count'), entries: sum('entries') };
  };
  const cased = amountOf(CASES.filter((name) => name !== 'none')).count;
  const convention = CASE_CONVENTIONS.find(({ usual }) => isUsual(amountOf(usual), cased));
  const odd = convention?.odd.filter((name) =>
    isRare(amountOf([name]), amountOf(convention.usual)),
  );
  return new Set(odd?.map((name) => CASES.indexOf(name)));
}

/** In codes such as `uD` or `x7Qa`, case is part of the value, and values that differ in it differ. */
export function caseMatters(cases: OccurrencesBy, cells: number): boolean {
  const { count = 0, entries = 0 } = cases[CASES.indexOf('mixed')] ?? {};
  return entries >= MIN_MIXED_VALUES && count >= MIN_MIXED_SHARE * cells;
}

/** Programs drop a time of midnight or a fraction of 0, and May is a short name and a long one. */
function calendarPart(format: string): string {
  return format
    .replace(/[ T,]*%-?[HI].*/, '')
    .replace('%B', '%b')
    .replaceAll('%-', '%');
}

export function oddDateFormats(formats: (Tally & { format: string })[]): Set<string> {
  const cellsOf = (some: Tally[]): number => sumBy(some, ({ count }) => count);
  const others = formats.filter(
    ({ format }) => calendarPart(format) !== calendarPart(formats[0].format),
  );
  const areOdd = cellsOf(others) <= MAX_ODD_SHARE * cellsOf(formats);
  return new Set(areOdd ? others.map(({ format }) => format) : []);
}
