// One stray cell can make a sheet a million rows long or 16,384 columns wide. Long stretches of empty
// rows and columns are therefore shortened, so that the work depends on the cells that are filled.
import { firstAbove } from '../../../../stats/arrays/sorted.js';
import type { Merge } from './merged-cells.js';

/** Fewer empty rows cost little, and keep the numbers of the rows below them right. */
const MAX_EMPTY_ROWS = 10_000;
/** A table keeps its row numbers wherever it starts, unless detection would give up before it. */
const MAX_EMPTY_ROWS_ON_TOP = 90_000;
/** More empty rows than this in a row lie between tables, and not within one. */
const MAX_EMPTY_ROWS_WITH_CELLS = 100;
/** Still more than stand between any two tables, or between a table and its notes. */
const EMPTY_ROWS_KEPT = 10;
const EMPTY_COLUMNS_KEPT = 32;

/** How many of the empty rows between two filled ones are rendered. `above` is 0 at the top. */
export function emptyRowsKept(above: number, below: number): number {
  const count = below - above - 1;
  return count > (above === 0 ? MAX_EMPTY_ROWS_ON_TOP : MAX_EMPTY_ROWS) ? EMPTY_ROWS_KEPT : count;
}

/** Each of so many empty rows as a record. Those of a long stretch go without their empty cells. */
export function emptyRowText(count: number, width: number): string {
  return count > MAX_EMPTY_ROWS_WITH_CELLS ? '' : ','.repeat(width - 1);
}

/** The indexes of the columns to render, from the first that is filled to the last. */
export function columnsKept(columns: (object | undefined)[]): number[] {
  const kept: number[] = [];
  for (let index = 0, lastFilled = -Infinity; index < columns.length; index++) {
    if (columns[index]) lastFilled = index;
    if (index - lastFilled <= EMPTY_COLUMNS_KEPT) kept.push(index);
  }
  return kept;
}

/** The merges that begin in a rendered column, with their columns counted among those. */
export function amongKept(merges: Merge[], kept: number[]): Merge[] {
  const sorted = Float64Array.from(kept);
  const last = kept[kept.length - 1];
  const placeOf = (column: number): number =>
    firstAbove(sorted, column) - 1 + Math.max(0, column - last);
  return merges
    .filter(({ left }) => kept[placeOf(left)] === left)
    .map((merge) => ({ ...merge, left: placeOf(merge.left), right: placeOf(merge.right) }));
}
