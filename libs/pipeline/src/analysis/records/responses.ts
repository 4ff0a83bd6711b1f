// An outcome as it is compared between groups: a category by its shares, and a number by its means.
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { Outcome, OutcomeGroup } from '../../core/profile/records.js';
import { truthOf } from '../../core/vocabulary/truth-words.js';
import { sumOf } from '../../stats/arrays/reductions.js';
import { finiteOrNull, unitScale } from '../../stats/descriptive/moments.js';
import { upperTailOfF } from '../../stats/numeric/jstat.js';
import {
  crossTableOf,
  tauOf,
  testIndependence,
  transposed,
  variationOf,
} from '../../stats/relations/cross-table.js';
import { MIN_RECODING_SHARE } from '../relations/recoding.js';
import type { Factor } from './factors.js';

/** A category that settles this much of another recodes it, but for a few slips. */
const MIN_RECODING_TAU = 0.99;

export interface Comparison {
  groups: OutcomeGroup[];
  explained: number;
  p: number;
  recodes: boolean;
}

export interface Response {
  summary: Pick<Outcome, 'kind' | 'level' | 'mean'>;
  compare(factor: Factor): Comparison;
}

/** Kelley's ε². Rows without a group count in `total`, so that a column with few values ranks low. */
function beyondChance(
  groups: OutcomeGroup[],
  between: number,
  within: number,
  total: number,
): number {
  const freedom = sumOf(groups.map(({ count }) => count)) - groups.length;
  if (freedom < 1 || !(total > 0)) return 0;
  return Math.max(0, (between - ((groups.length - 1) * within) / freedom) / total);
}

function placeOfGreatest(counts: number[]): number {
  return counts.indexOf(Math.max(...counts));
}

function countedPlace(levels: string[], counts: number[]): number {
  if (levels.length > 2) return placeOfGreatest(counts);
  const yes = levels.findIndex(
    (level) => truthOf(level) === 'true' || (level === '1' && levels.includes('0')),
  );
  return yes >= 0 ? yes : 1 - placeOfGreatest(counts);
}

export function categoryResponse(outcome: Factor): Response {
  const levels = outcome.labels.map(({ level }) => level ?? '');
  const counts = crossTableOf(outcome, outcome).map(sumOf);
  const place = countedPlace(levels, counts);
  const isBinary = levels.length === 2;
  const { quality, count } = outcome.column;
  const exact = quality?.commonest.find(({ value }) => value === levels[place]);
  const mean = exact ? exact.count / count : counts[place] / sumOf(counts);
  return {
    summary: { kind: isBinary ? 'binary' : 'classes', level: levels[place], mean },
    compare(factor) {
      const table = crossTableOf(factor, outcome);
      const groups = table.flatMap((row, i): OutcomeGroup[] => {
        const [count, at] = [sumOf(row), isBinary ? place : placeOfGreatest(row)];
        const group = { ...factor.labels[i], count, mean: row[at] / count };
        return count === 0 ? [] : [isBinary ? group : { ...group, commonest: levels[at] }];
      });
      const within = sumOf(table.map(variationOf));
      const between = variationOf(transposed(table).map(sumOf)) - within;
      return {
        groups,
        explained: beyondChance(groups, between, within, variationOf(counts)),
        p: testIndependence(table).p,
        recodes: !factor.labels[0].range && tauOf(table) >= MIN_RECODING_TAU,
      };
    },
  };
}

/** For each code, the count, sum and sum of squares of the values. */
function sumsByCode(values: Float64Array, { codes, size }: Factor): number[][] {
  const sums = new Float64Array(3 * (size + 1));
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value !== value) continue;
    const at = 3 * codes[row];
    sums[at]++;
    sums[at + 1] += value;
    sums[at + 2] += value * value;
  }
  return Array.from({ length: size + 1 }, (_, code) => [...sums.subarray(3 * code, 3 * code + 3)]);
}

/** The sum of squares of the groups' values about their common mean. */
function squaresOf(sums: number[][]): number {
  const [count, sum, squares] = [0, 1, 2].map((at) => sumOf(sums.map((group) => group[at])));
  return count === 0 ? 0 : Math.max(0, squares - (sum * sum) / count);
}

export function numberResponse({ stats }: ColumnProfile, given: Float64Array): Response {
  const { min = 0, max = 0, mean = 0 } = stats ?? {};
  // Centred and scaled, so that sums of squares neither cancel nor overflow.
  const scale = unitScale(min, max);
  const values = given.map((value) => value * scale - mean * scale);
  return {
    summary: { kind: 'number', mean },
    compare(factor) {
      const [ungrouped, ...sums] = sumsByCode(values, factor);
      const groups = sums.flatMap(([count, sum], i): OutcomeGroup[] => {
        const sd = finiteOrNull(Math.sqrt(squaresOf([sums[i]]) / (count - 1)) / scale);
        const group = { ...factor.labels[i], count, mean: mean + sum / count / scale, sd };
        return count === 0 ? [] : [group];
      });
      const within = sumOf(sums.map((group) => squaresOf([group])));
      const between = Math.max(0, squaresOf(sums) - within);
      const [df1, df2] = [groups.length - 1, sumOf(sums.map(([count]) => count)) - groups.length];
      return {
        groups,
        explained: beyondChance(groups, between, within, squaresOf([ungrouped, ...sums])),
        p: df1 > 0 && df2 > 0 ? upperTailOfF(between / df1 / (within / df2), df1, df2) : 1,
        recodes: !factor.labels[0].range && between / (between + within) >= MIN_RECODING_SHARE,
      };
    },
  };
}
