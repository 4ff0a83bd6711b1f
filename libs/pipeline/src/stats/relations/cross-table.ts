// The counts of each pair of levels of two categories, and how closely the two are related.
import { sumOf } from '../arrays/reductions.js';
import { jStat } from '../numeric/jstat.js';

/** With a smaller expected count, one or two rows in a cell would make the test significant. */
const MIN_EXPECTED = 2;

/** A row for each level of the first category, and a column for each of the second. */
export type CrossTable = number[][];

export interface Coded {
  /** For each row, its level counting from 1, or 0 if it has none. */
  codes: Uint16Array;
  size: number;
}

export function crossTableOf(a: Coded, b: Coded): CrossTable {
  const width = b.size + 1;
  const counts = new Uint32Array((a.size + 1) * width);
  const [first, second] = [a.codes, b.codes];
  for (let row = 0; row < first.length; row++) counts[first[row] * width + second[row]]++;
  return Array.from({ length: a.size }, (_, i) =>
    Array.from(counts.subarray((i + 1) * width + 1, (i + 2) * width)),
  );
}

export function transposed(table: CrossTable): CrossTable {
  return (table[0] ?? []).map((_, j) => table.map((row) => row[j]));
}

/** The sum of squares of the levels' indicators about their means: the count times Gini's impurity. */
export function variationOf(counts: number[]): number {
  const total = sumOf(counts);
  return total === 0 ? 0 : total - sumOf(counts.map((count) => count * count)) / total;
}

/** Goodman and Kruskal's τ: the share of the second category's variation that the first explains. */
export function tauOf(table: CrossTable): number {
  const total = variationOf(transposed(table).map(sumOf));
  return total > 0 ? 1 - sumOf(table.map(variationOf)) / total : 0;
}

function rarestFirst(table: CrossTable): CrossTable {
  return table
    .map((row) => ({ row, total: sumOf(row) }))
    .filter(({ total }) => total > 0)
    .sort((a, b) => a.total - b.total)
    .map(({ row }) => row);
}

/** Joins the rarest levels until each cell expects enough rows. Null if two by two is too many. */
function pooled(given: CrossTable): CrossTable | null {
  for (let table = given; ;) {
    const rows = rarestFirst(table);
    const sides = [rows, rarestFirst(transposed(rows))];
    if (sides.some(({ length }) => length < 2)) return null;
    const [rowTotal, columnTotal] = sides.map(([rarest]) => sumOf(rarest));
    if (rowTotal * columnTotal >= MIN_EXPECTED * sumOf(rows.map(sumOf))) return rows;
    if (columnTotal < rowTotal) sides.reverse();
    const [rarest, next, ...rest] = sides.find(({ length }) => length > 2) ?? sides[0];
    table = [rarest.map((count, j) => count + next[j]), ...rest];
  }
}

/** Pearson's chi-squared test of independence, and Cramér's V with Bergsma's correction for bias. */
export function testIndependence(given: CrossTable): { p: number; v: number } {
  const table = pooled(given);
  if (!table) return { p: 1, v: 0 };
  const [rowTotals, columnTotals] = [table.map(sumOf), transposed(table).map(sumOf)];
  const n = sumOf(rowTotals);
  const square = sumOf(
    table.flatMap((row, i) =>
      row.map((count, j) => {
        const expected = (rowTotals[i] * columnTotals[j]) / n;
        return (count - expected) ** 2 / expected;
      }),
    ),
  );
  const sizes = [rowTotals.length - 1, columnTotals.length - 1];
  const freedom = sizes[0] * sizes[1];
  const phiSquared = Math.max(0, square / n - freedom / (n - 1));
  const greatest = Math.min(...sizes.map((size) => size - size ** 2 / (n - 1)));
  return {
    p: square > 0 ? Math.max(0, 1 - jStat.lowRegGamma(freedom / 2, square / 2)) : 1,
    v: Math.min(1, Math.sqrt(phiSquared / greatest)),
  };
}
