// Categories that are strongly related to each other, without one recoding or nesting the other.
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { Association } from '../../core/profile/records.js';
import { sumOf } from '../../stats/arrays/reductions.js';
import { crossTableOf, testIndependence, transposed } from '../../stats/relations/cross-table.js';
import type { CrossTable } from '../../stats/relations/cross-table.js';
import { isYesOrNo } from './choose-outcome.js';
import { areAlike, isCategory, type Factor, type RecordSample } from './factors.js';

/** Gives 276 pairs, each a pass over the sample. */
const MAX_CATEGORIES = 24;
/** Between Cohen's medium and large effect: for two halves of a table, shares of 30% and 70%. */
const MIN_V = 0.4;
/** The p-values allow for the number of pairs, so this is the level for the whole table. */
const MAX_P = 0.01;
/** Shares of fewer rows are a poor example, however extreme. */
const MIN_CONTRAST_ROWS = 10;
/** Bounds the size of the profile. */
const MAX_LISTED = 10;
const NO_ANSWER = /^(no|none|not|unknown)\b/i;

/** The cell that is fullest against the rest of the table, by the φ of that two-by-two table. */
function contrastOf(
  a: Factor,
  b: Factor,
  table: CrossTable,
): Pick<Association, 'columns' | 'contrast'> {
  const [rows, columns] = [table.map(sumOf), transposed(table).map(sumOf)];
  const n = sumOf(rows);
  let best = { i: 0, j: 0, phi: -Infinity };
  for (const [i, row] of rows.entries()) {
    for (const [j, column] of columns.entries()) {
      const spread = Math.sqrt(row * (n - row) * column * (n - column));
      const weight = Math.min(1, table[i][j] / MIN_CONTRAST_ROWS);
      const phi = (weight * (n * table[i][j] - row * column)) / spread;
      // Of two equal cells in a two-by-two table, the later is that of "true" or 1.
      if (phi >= best.phi - 1e-12) best = { i, j, phi };
    }
  }
  const sides = [
    { name: a.column.name, level: a.labels[best.i].level ?? '', count: rows[best.i] },
    { name: b.column.name, level: b.labels[best.j].level ?? '', count: columns[best.j] },
  ];
  // The shares differ most when they are taken within the rarer of the two levels.
  const [given, other] = sides.sort((x, y) => x.count - y.count);
  const both = table[best.i][best.j];
  const [share, otherShare] = [both / given.count, (other.count - both) / (n - given.count)];
  return {
    columns: [given.name, other.name],
    contrast: { given: given.level, level: other.level, share, otherShare },
  };
}

/** Flags that are never both set are the dummy variables of one category. */
function areDummies(a: Factor, b: Factor, table: CrossTable): boolean {
  return isYesOrNo(a.column) && isYesOrNo(b.column) && table[1]?.[1] === 0;
}

/**
 * Empties the cell of a level that both columns have in the same rows, such as "not applicable".
 * It relates any two questions that the same people skipped.
 */
function withoutSharedLevels(a: Factor, b: Factor, table: CrossTable): CrossTable {
  const [rows, columns] = [table.map(sumOf), transposed(table).map(sumOf)];
  return table.map((row, i) =>
    row.map((count, j) => {
      const levels = [a.labels[i].level ?? '', b.labels[j].level ?? ''];
      const isShared = levels[0] === levels[1] || levels.every((level) => NO_ANSWER.test(level));
      return isShared && count === rows[i] && count === columns[j] ? 0 : count;
    }),
  );
}

export function associationsOf(columns: ColumnProfile[], sample: RecordSample): Association[] {
  const categories = columns.filter(isCategory).slice(0, MAX_CATEGORIES);
  if (categories.length < 2) return [];
  const kept: Factor[] = [];
  const pairs: { a: Factor; b: Factor; table: CrossTable }[] = [];
  for (const b of categories.flatMap((column) => sample.factorOf(column) ?? [])) {
    const withEarlier = kept.map((a) => ({ a, b, table: crossTableOf(a, b) }));
    // Its relations would repeat those of the earlier column.
    if (withEarlier.some(({ a, table }) => areAlike(a, b, table))) continue;
    kept.push(b);
    pairs.push(...withEarlier);
  }
  return pairs
    .flatMap(({ a, b, table: whole }): Association[] => {
      const table = withoutSharedLevels(a, b, whole);
      const test = testIndependence(table);
      const p = Math.min(1, test.p * pairs.length);
      if (test.v < MIN_V || p >= MAX_P || areDummies(a, b, table)) return [];
      return [{ ...contrastOf(a, b, table), v: test.v, p, count: sumOf(table.map(sumOf)) }];
    })
    .sort((a, b) => b.v - a.v)
    .slice(0, MAX_LISTED);
}
