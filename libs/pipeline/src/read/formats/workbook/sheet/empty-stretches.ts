// One stray cell can make a sheet a million rows long or 16,384 columns wide. Long stretches of empty
// rows and columns are therefore shortened, so that the work depends on the cells that are filled.

/** Fewer empty rows cost little, and keep the numbers of the rows below them right. */
const MAX_EMPTY_ROWS = 10_000;
/** Still more than stand between any two tables, or between a table and its notes. */
const EMPTY_ROWS_KEPT = 10;
const EMPTY_COLUMNS_KEPT = 32;

/** How many of the empty rows between two filled ones are rendered. */
export function emptyRowsKept(count: number): number {
  return count > MAX_EMPTY_ROWS ? EMPTY_ROWS_KEPT : count;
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
