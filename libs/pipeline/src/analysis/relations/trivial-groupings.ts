// Groupings that are strong only because of how the table was made, and so are no findings.
import type { Grouping } from '../../core/profile/models.js';
import { sumBy, sumOf } from '../../stats/arrays/reductions.js';
import type { TableContext } from '../context/context.js';
import { calendarPartOf, isMonthName, wordsOf } from '../structure/column-names.js';
import type { Category } from './categories.js';

/** Groups that are apart by nature thin out towards each other. A cut has this many rows within half an sd. */
const NEAR_CUT = { share: 0.1, count: 10 };
/** A level that returns more often than this is a condition that recurs, and not a phase. */
const MAX_STRETCHES_PER_LEVEL = 3;
const CALENDAR_NAMES = /^(weekday|day name|day of (the )?week|dow|season)$/;

function rangeAt(values: Float64Array, rows: Uint32Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** Whether the category was made by cutting the values, as "child" is made from an age. */
export function isCutFrom(values: Float64Array, category: Category, { groups }: Grouping): boolean {
  const ranges = category.levels
    .map(({ start, end }) => rangeAt(values, category.rows.subarray(start, end)))
    .filter(([low, high]) => low <= high)
    .sort(([a], [b]) => a - b);
  const n = sumBy(groups, ({ count }) => count);
  const sd = Math.sqrt(sumOf(groups.map(({ count, sd }) => count * (sd ?? 0) ** 2)) / n);
  let reach = ranges[0][1];
  return ranges.slice(1).some(([low, high]) => {
    const [below, cut] = [reach, reach / 2 + low / 2];
    reach = Math.max(reach, high);
    if (low <= below) return false;
    const near = values.reduce((sum, value) => sum + +(Math.abs(value - cut) <= sd / 2), 0);
    return near >= Math.max(NEAR_CUT.count, NEAR_CUT.share * n);
  });
}

function isPartOfCalendar({ name, levels }: Category): boolean {
  const isNamedSo = calendarPartOf(name) !== undefined || CALENDAR_NAMES.test(wordsOf(name));
  return isNamedSo || levels.every(({ level }) => isMonthName(level));
}

function comesInPhases(table: TableContext, { levels, rows: listed }: Category): boolean {
  const codes = new Uint16Array(table.profile.rows);
  levels.forEach(({ start, end }, at) => {
    for (let i = start; i < end; i++) codes[listed[i]] = at + 1;
  });
  const { rows, series } = table.rowOrder();
  const limit = MAX_STRETCHES_PER_LEVEL * levels.length * series.length;
  let changes = 0;
  for (const { start, end } of series) {
    for (let place = start, last = 0; place < end && changes < limit; place++) {
      const code = codes[rows ? rows[place] : place];
      if (code === 0 || code === last) continue;
      if (last !== 0) changes++;
      last = code;
    }
  }
  // One that never changes within a series describes the series, as a region does a station.
  return changes > 0 && changes < limit;
}

const known = new WeakMap<Category, boolean>();

/** Whether the category only marks stretches of the axis, as months and the phases of a run do. */
export function followsAxis(table: TableContext, category: Category): boolean {
  if (table.structure.isUnordered || table.structure.series.includes(category.name)) return false;
  const follows =
    known.get(category) ?? (isPartOfCalendar(category) || comesInPhases(table, category));
  known.set(category, follows);
  return follows;
}
