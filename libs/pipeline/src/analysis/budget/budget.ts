// The one budget for a table's models. It follows from the table's size and the settings alone, so the
// results are the same on any machine, however the work is divided. Whoever applies a limit says in
// the profile what it left out.
import type { FileSettings } from '@csvmill/settings';
import { isNumeric, type Table } from '../../core/profile/table.js';

export interface Budget {
  /**
   * The columns from this index on lie beyond `--max-modelled`. They get every model that a finding
   * can rest on, but none of the `SkippedModel`s, which would only be drawn or listed.
   */
  fullyModelledEnd: number;
  /** How many series of each measure are modelled. */
  series: number;
  /** How many categories each measure is grouped by. */
  categories: number;
  /** How many measures are correlated. */
  correlated: number;
  /** How many points a curve in the profile may have. */
  points: number;
}

/** An amount for the whole table, of which each column gets an equal share within two bounds. */
interface Allowance {
  total: number;
  least: number;
  most: number;
}

/**
 * Each series of each measure costs a forecast, and some kilobytes of the profile. With three, even
 * the widest table shows that its series differ.
 */
const SERIES: Allowance = { total: 240, least: 3, most: 60 };
/** Each category costs a pass over every numeric column. */
const CATEGORIES: Allowance = { total: 4000, least: 1, most: 20 };
/** Each category also holds a list of all rows in memory, at four bytes a row. */
const MAX_LISTED_ROWS = 20_000_000;
/**
 * Up to 100 columns, as many as the report plots by default, get a point for every few pixels of a
 * plot. Fewer than 12 would not show the shape of a curve.
 */
const POINTS: Allowance = { total: 24_000, least: 12, most: 240 };
/** The cost of testing a pair grows with the square of its rows. These find any correlation that matters. */
const TESTED_ROWS: Allowance = { total: 20_000, least: 400, most: 600 };

function shareOf({ total, least, most }: Allowance, columns: number): number {
  return Math.max(least, Math.min(most, Math.floor(total / columns)));
}

/** It takes a pass over the columns, so a task asks once and keeps it. */
export function budgetOf({ columns, rows }: Table, settings: FileSettings): Budget {
  const numeric = columns.flatMap((column, index) => (isNumeric(column) ? index : []));
  const listable = Math.max(CATEGORIES.least, Math.floor(MAX_LISTED_ROWS / rows));
  return {
    fullyModelledEnd: numeric[settings.maxModelled] ?? columns.length,
    series: shareOf(SERIES, numeric.length),
    categories: Math.min(shareOf(CATEGORIES, numeric.length), listable),
    correlated: settings.maxCorrelated,
    points: shareOf(POINTS, columns.length),
  };
}

/** On how many rows each pair of so many correlated columns is tested. */
export function testedRowsFor(columns: number): number {
  return shareOf(TESTED_ROWS, columns);
}
