// Which measures a table is about, and which only go with them.
import type { ColumnProfile } from '../../core/profile/profile.js';
import { isCoordinateName, wordsOf } from '../structure/column-names.js';

const MAIN_NAMES = /^(value|count|cases|deaths|sales|revenue|price|close|demand|amount)$/;
/** What describes the sample, the precision or the instrument. */
const SIDE_NAMES =
  /\b(sd|std|stdev|se|stderr|error|err|unc|uncertainty|lower|upper|ci|batt\w*|rssi|reporting|coverage|yo ?y)\b|^(n|sample size)$/;
/** Beside a count, these are what its rate is taken of. */
const BASE_NAMES = /^(pop|population|exposure)$/;
/** Each further measure counts for this much less, down to a weight at which a plain event still leads. */
const [LATER_FACTOR, MIN_LATER_WEIGHT] = [0.96, 0.85];
/** Puts the course of a side measure below anything that is said of the others. */
const SIDE_WEIGHT = 0.6;

function rankOf({ name }: ColumnProfile, all: ColumnProfile[]): number {
  const words = wordsOf(name);
  if (MAIN_NAMES.test(words)) return 0;
  const isBase =
    BASE_NAMES.test(words) && all.some((other) => MAIN_NAMES.test(wordsOf(other.name)));
  return isBase || isCoordinateName(name) || SIDE_NAMES.test(words) ? 2 : 1;
}

/** By their names, and else in the order of the table, whose main measure tends to come first. */
export function mainFirst(measures: ColumnProfile[]): { column: ColumnProfile; weight: number }[] {
  return measures
    .map((column) => ({ column, rank: rankOf(column, measures) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ column, rank }, place) => ({
      column,
      weight:
        rank === 2 && place > 0 ? SIDE_WEIGHT : Math.max(MIN_LATER_WEIGHT, LATER_FACTOR ** place),
    }));
}
