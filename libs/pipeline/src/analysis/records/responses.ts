// An outcome as it is compared between groups: a category by its shares, and a number by its means.
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { Outcome, OutcomeEffect, OutcomeGroup } from '../../core/profile/records.js';
import { truthOf } from '../../core/vocabulary/truth-words.js';
import { sumBy, sumOf } from '../../stats/arrays/reductions.js';
import { finiteOrNull, unitScale } from '../../stats/descriptive/moments.js';
import {
  crossTableOf,
  tauOf,
  testIndependence,
  transposed,
  variationOf,
} from '../../stats/relations/cross-table.js';
import { oneWayAnova, type GroupMoments } from '../../stats/relations/one-way-anova.js';
import { MIN_RECODING_SHARE } from '../relations/recoding.js';
import type { Factor } from './factors.js';

/** A category that settles this much of another recodes it, but for a few slips. */
const MIN_RECODING_TAU = 0.99;

export interface Comparison extends Pick<OutcomeEffect, 'groups' | 'explained' | 'p'> {
  recodes: boolean;
}

export interface Response {
  summary: Pick<Outcome, 'kind' | 'level' | 'mean'>;
  compare(factor: Factor): Comparison;
  /** The outcome less the mean of each row's group. Null for more than two classes. */
  apartFrom(factor: Factor): Response | null;
}

/** Kelley's ε². Rows without a group count in `total`, so that a column with few values ranks low. */
function beyondChance(
  groups: OutcomeGroup[],
  between: number,
  within: number,
  total: number,
): number {
  const freedom = sumBy(groups, ({ count }) => count) - groups.length;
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
    apartFrom(factor) {
      const values = Float64Array.from(outcome.codes, (code) =>
        code ? +(code === place + 1) : NaN,
      );
      return isBinary ? numberResponse({}, values).apartFrom(factor) : null;
    },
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

/** By code, with Welford's updates, which keep the mean of equal values exact and their squares 0. */
function momentsByCode(values: Float64Array, { codes, size }: Factor): GroupMoments[] {
  const groups = Array.from({ length: size + 1 }, () => ({ count: 0, mean: 0, squares: 0 }));
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value !== value) continue;
    const group = groups[codes[row]];
    const distance = value - group.mean;
    group.mean += distance / ++group.count;
    group.squares += distance * (value - group.mean);
  }
  return groups;
}

export function numberResponse(
  { stats }: Pick<ColumnProfile, 'stats'>,
  given: Float64Array,
): Response {
  // Scaled, so that sums of squares do not overflow.
  const scale = unitScale(stats?.min ?? 0, stats?.max ?? 1);
  const values = given.map((value) => value * scale);
  return {
    summary: { kind: 'number', mean: stats?.mean ?? null },
    apartFrom(factor) {
      const groups = momentsByCode(values, factor);
      return numberResponse(
        {},
        values.map((value, row) => value - groups[factor.codes[row]].mean),
      );
    },
    compare(factor) {
      const all = momentsByCode(values, factor);
      const grouped = all.slice(1);
      const groups = grouped.flatMap(({ count, mean, squares }, i): OutcomeGroup[] => {
        const sd = finiteOrNull(Math.sqrt(squares / (count - 1)) / scale);
        return count === 0 ? [] : [{ ...factor.labels[i], count, mean: mean / scale, sd }];
      });
      const [{ between, within, p }, whole] = [oneWayAnova(grouped), oneWayAnova(all)];
      const isCode = !factor.labels[0].range && between / (between + within) >= MIN_RECODING_SHARE;
      return {
        groups,
        explained: beyondChance(groups, between, within, whole.between + whole.within),
        p: p ?? 1,
        recodes: p !== null && isCode,
      };
    },
  };
}
