// Turns the tallies of ways of writing into the lists of the profile.
import type { LetterCase, TextFormats, Variant, Variants } from '../../../core/profile/quality.js';
import type { TableColumn } from '../../../core/profile/table.js';
import type { LineOf } from '../../../store/stored-columns.js';
import { CASES } from './character-traits.js';
import { oddDateFormats } from './odd-formats.js';
import type { Occurrences, OccurrencesBy, TextScan } from './text-scan.js';

/** More rare forms are listed than common ones, as mistakes are among the rare. */
const LISTED_RAREST = 8;
const LISTED_COMMONEST = 4;

export interface OddFormats {
  shapes: Set<number>;
  cases: Set<number>;
  spellings: boolean;
}

type FormCount<Form> = Pick<Occurrences, 'count' | 'first'> & { form: Form; odd?: boolean };

function variantsOf<Form>(found: FormCount<Form>[], cells: number, lineOf: LineOf): Variants<Form> {
  found.sort((a, b) => a.count - b.count || a.first - b.first);
  found.splice(LISTED_RAREST, found.length - LISTED_RAREST - LISTED_COMMONEST);
  const variants = found.map(({ form, count, first, odd }): Variant<Form> => ({
    ...{ form, count, line: lineOf(first) },
    ...(odd && { odd }),
  }));
  return { variants, otherCells: variants.reduce((rest, { count }) => rest - count, cells) };
}

export function presentIn(tallies: OccurrencesBy): (Occurrences & { key: number })[] {
  return Object.entries(tallies).map(([key, seen]) => ({ key: +key, ...(seen as Occurrences) }));
}

function casesOf(cases: OccurrencesBy, odd: Set<number>): FormCount<LetterCase>[] {
  const countOf = (name: LetterCase): number => cases[CASES.indexOf(name)]?.count ?? 0;
  const initialsAre = countOf('title') > countOf('upper') ? 'title' : 'upper';
  const found = new Map<LetterCase, FormCount<LetterCase>>();
  for (const { key, count, first } of presentIn(cases)) {
    const name = CASES[key];
    const form = name === 'initials' ? initialsAre : name;
    const same = found.get(form) ?? { form, count: 0, first, odd: odd.has(key) };
    found.set(form, { ...same, count: same.count + count, first: Math.min(same.first, first) });
  }
  return [...found.values()];
}

/** `lineOf` takes an entry. There must be at least one value. */
export function textFormatsOf(
  scan: TextScan,
  odd: OddFormats,
  cells: number,
  lineOf: LineOf,
): TextFormats {
  const shapes = scan.shapes.map(({ shape, count, first }, index) => ({
    ...{ form: shape, count, first },
    odd: odd.shapes.has(index),
  }));
  const lengths = presentIn(scan.lengths).map(({ key, ...seen }) => ({ form: key, ...seen }));
  const [min, max] = [lengths[0].form, lengths[lengths.length - 1].form];
  return {
    shapes: variantsOf(shapes, cells, lineOf),
    lengths: { ...variantsOf(lengths, cells, lineOf), min, max },
    cases: variantsOf(casesOf(scan.cases, odd.cases), cells, lineOf),
  };
}

/** The formats that reading found, rarest first, and how many cells have an odd one. */
export function dateFormatsOf({ notation }: TableColumn): [Variants | undefined, number] {
  const formats = notation.dateFormats ?? [];
  if (formats.length === 0) return [undefined, 0];
  const odd = oddDateFormats(formats);
  const found = formats.map(({ format, count, line }) => ({
    ...{ form: format, count, first: line },
    odd: odd.has(format),
  }));
  const cellsOf = (some: typeof found): number => some.reduce((sum, { count }) => sum + count, 0);
  const oddCells = cellsOf(found.filter((one) => one.odd));
  return [variantsOf(found, cellsOf(found), (line) => line), oddCells];
}
