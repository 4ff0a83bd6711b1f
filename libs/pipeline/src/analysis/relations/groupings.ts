import { inBlocks } from '../../stats/arrays/blocks.js';
import { sumBy } from '../../stats/arrays/reductions.js';
import { finiteOrNull, unitScale } from '../../stats/descriptive/moments.js';
import type { Stats } from '../../core/profile/analysis.js';
import type { Grouping } from '../../core/profile/models.js';
import { oneWayAnova, type GroupMoments } from '../../stats/relations/one-way-anova.js';
import type { ColumnContext } from '../context/context.js';
import { modelAnalyzer } from '../models/model-analyzer.js';
import { byLevel, type Category } from './categories.js';
import { groupingCategories } from './choose-categories.js';
import { MIN_RECODING_SHARE } from './recoding.js';
import { followsAxis, isCutFrom } from './trivial-groupings.js';

/** A judgement: in a long table, smaller effects are significant but of little interest. */
const NOTABLE_SHARE = 0.1;
/** Strict, as each numeric column is tested against each category. */
const NOTABLE_P = 0.001;

/** Adds the count, sum and squares of the rows' distances from `first` to `sums`. */
function addRows(
  values: Float64Array,
  rows: Uint32Array,
  scale: number,
  first: number,
  sums: Float64Array,
): void {
  let count = 0;
  let sum = sums[1];
  let squares = sums[2];
  for (let i = 0; i < rows.length; i++) {
    const distance = values[rows[i]] * scale - first;
    if (distance !== distance) continue;
    count++;
    sum += distance;
    squares += distance * distance;
  }
  sums[0] += count;
  sums[1] = sum;
  sums[2] = squares;
}

/** Sums about the group's first value, which lies near enough for them not to cancel. */
function groupOf(values: Float64Array, rows: Uint32Array, scale: number): GroupMoments {
  const firstRow = rows.find((row) => !Number.isNaN(values[row]));
  if (firstRow === undefined) return { count: 0, mean: NaN, squares: 0 };
  const first = values[firstRow] * scale;
  const sums = new Float64Array(3);
  inBlocks(rows, (block) => addRows(values, block, scale, first, sums));
  const [count, sum, squares] = sums;
  return { count, mean: first + sum / count, squares: Math.max(0, squares - (sum * sum) / count) };
}

function groupingOf(values: Float64Array, category: Category, scale: number): [Grouping, number] {
  const groups = category.levels.map(({ level, start, end }) => ({
    level,
    ...groupOf(values, category.rows.subarray(start, end), scale),
  }));
  const present = groups.filter(({ count }) => count > 0);
  const { between, within, p: tail } = oneWayAnova(present, present[0]?.mean);
  const [df1, df2] = [present.length - 1, sumBy(present, ({ count }) => count - 1)];
  const testable = tail !== null && between + within > 0;
  const p = testable ? tail : null;
  // Kelley's ε²: the share explained, less what so many levels explain by chance.
  const beyondChance = testable ? (between - (df1 * within) / df2) / (between + within) : -1;
  const grouping = {
    by: category.name,
    explained: testable ? between / (between + within) : null,
    p,
    notable: p !== null && p < NOTABLE_P && beyondChance >= NOTABLE_SHARE,
    groups: groups.sort(byLevel).map(({ level, count, mean, squares }) => ({
      level,
      count,
      mean: finiteOrNull(mean / scale),
      sd: count > 1 ? finiteOrNull(Math.sqrt(squares / (count - 1)) / scale) : null,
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

function unlessTrivial(context: ColumnContext, grouping: Grouping, category: Category): Grouping {
  const { table } = context;
  const recodes =
    (grouping.explained ?? 0) >= MIN_RECODING_SHARE ||
    (table.structure.isUnordered && isCutFrom(context.values(), category, grouping));
  if (recodes) return { ...grouping, notable: false, recodes: true };
  // What the user asked to group by is reported, whatever it follows.
  const follows = !table.workspace.settings.groupBy && followsAxis(table, category);
  return follows ? { ...grouping, notable: false, followsAxis: true } : grouping;
}

export const analyzeGroupings = modelAnalyzer({ groupings: [] }, (context, stats) => {
  const categories = groupingCategories(context.table);
  const others = categories.filter(({ name }) => name !== context.column.name);
  if (others.length === 0) return { groupings: [] };
  const groupings = groupingsOf(context.values(), stats, others).map((grouping) => {
    const category = grouping.notable && others.find(({ name }) => name === grouping.by);
    return category ? unlessTrivial(context, grouping, category) : grouping;
  });
  return { groupings };
});
