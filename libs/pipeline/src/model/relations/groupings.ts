import { finiteOrNull, unitScale } from '../../analyze/moments.js';
import type { Stats } from '../../profile/analysis.js';
import type { Grouping } from '../../profile/models.js';
import { upperTailOfF } from '../numeric/jstat.js';
import type { Category } from './categories.js';

const NOTABLE_SHARE = 0.1;
const NOTABLE_P = 0.001;

/** Rows take turns among this many tallies, or a run of one level would wait on its own sums. */
const LANES = 4;

/** For each code and lane: the count, and the sum and squares of distances from `firsts`. */
function tally(
  values: Float64Array,
  codes: Uint16Array,
  scale: number,
  firsts: Float64Array,
): Float64Array {
  const sums = new Float64Array(3 * LANES * firsts.length);
  for (let row = 0; row < values.length; row++) {
    const code = codes[row];
    let distance = values[row] * scale - firsts[code];
    if (distance !== distance) {
      if (values[row] !== values[row]) continue;
      firsts[code] = values[row] * scale;
      distance = 0;
    }
    const at = 3 * (LANES * code + (row & (LANES - 1)));
    sums[at]++;
    sums[at + 1] += distance;
    sums[at + 2] += distance * distance;
  }
  return sums;
}

/** Numbers in order of size, and other levels by their characters. */
function byLevel({ level: a }: { level: string }, { level: b }: { level: string }): number {
  const [x, y] = [Number(a), Number(b)];
  return +Number.isNaN(x) - +Number.isNaN(y) || x - y || (a < b ? -1 : 1);
}

function groupingOf(values: Float64Array, category: Category, scale: number): [Grouping, number] {
  const firsts = new Float64Array(category.levels.length + 1).fill(NaN);
  const sums = tally(values, category.codes, scale, firsts);
  const groups = category.levels.map((level, i) => {
    let [count, sum, squares] = [0, 0, 0];
    for (let at = 3 * LANES * (i + 1); at < 3 * LANES * (i + 2); at += 3) {
      count += sums[at];
      sum += sums[at + 1];
      squares += sums[at + 2];
    }
    const within = Math.max(0, squares - (sum * sum) / count);
    return { level, count, mean: firsts[i + 1] + sum / count, within };
  });
  const present = groups.filter(({ count }) => count > 0);
  const total = (term: (group: (typeof groups)[number]) => number): number =>
    present.reduce((sum, group) => sum + term(group), 0);
  const n = total(({ count }) => count);
  const base = present[0]?.mean;
  const shift = total(({ count, mean }) => count * (mean - base)) / n;
  const between = total(({ count, mean }) => count * (mean - base - shift) ** 2);
  const within = total((group) => group.within);
  const [df1, df2] = [present.length - 1, n - present.length];

  const testable = df1 > 0 && df2 > 0 && between + within > 0;
  const p = testable ? upperTailOfF(between / df1 / (within / df2), df1, df2) : null;
  // Kelley's ε²: the share explained, less what so many levels explain by chance.
  const beyondChance = testable ? (between - (df1 * within) / df2) / (between + within) : -1;
  const grouping = {
    by: category.name,
    explained: testable ? between / (between + within) : null,
    p,
    notable: p !== null && p < NOTABLE_P && beyondChance >= NOTABLE_SHARE,
    groups: groups.sort(byLevel).map(({ level, count, mean, within }) => ({
      level,
      count,
      mean: finiteOrNull(mean / scale),
      sd: count > 1 ? finiteOrNull(Math.sqrt(within / (count - 1)) / scale) : null,
    })),
  };
  return [grouping, beyondChance];
}

/** A column's mean and sd by each category, best explained first. */
export function groupingsOf(
  values: Float64Array,
  stats: Stats,
  categories: Category[],
): Grouping[] {
  const scale = unitScale(stats.min, stats.max);
  return categories
    .map((category) => groupingOf(values, category, scale))
    .sort(([, a], [, b]) => b - a)
    .map(([grouping]) => grouping);
}
