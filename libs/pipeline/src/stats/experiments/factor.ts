// A column whose rows each have one of a few levels.
import { groupedBy } from '../../core/lists/grouped-by.js';

export interface Factor {
  name: string;
  levels: string[];
  /** For each row, the index of its level. */
  codes: number[];
  /** A block takes no part in interactions. */
  isBlock?: boolean;
}

/** The factor on some of its rows, without the levels that those lack. */
export function onRows(factor: Factor, rows: number[]): Factor {
  const kept = [...new Set(rows.map((row) => factor.codes[row]))].sort((a, b) => a - b);
  const newCodes = new Map(kept.map((code, at) => [code, at]));
  return {
    ...factor,
    levels: kept.map((code) => factor.levels[code]),
    codes: rows.map((row) => newCodes.get(factor.codes[row]) ?? 0),
  };
}

/** How many combinations of their levels there can be. */
export function cellCountOf(factors: Factor[]): number {
  return factors.reduce((count, { levels }) => count * levels.length, 1);
}

/** The number of a row's combination of levels. The last factor counts fastest. */
export function cellOf(factors: Factor[], row: number): number {
  return factors.reduce((cell, { levels, codes }) => cell * levels.length + codes[row], 0);
}

/** The rows of each combination of levels that occurs. Needs at least one factor. */
export function rowsByCell(factors: Factor[]): number[][] {
  return groupedBy([...factors[0].codes.keys()], (row) => cellOf(factors, row));
}

/** Whether all rows of a level of `inner` have the same level of `outer`. */
export function isNestedIn(inner: Factor, outer: Factor): boolean {
  return rowsByCell([inner, outer]).length === inner.levels.length;
}
