// A sketch is all that a comparison needs of a delivery. It is made from every row, and its size
// does not depend on their number.
import type { Delivery } from '../../../core/profile/drift.js';
import type { TableColumn } from '../../../core/profile/table.js';
import { sumOf } from '../../../stats/arrays/reductions.js';

/** The serial dependence of a column, which makes chance differences larger. */
export interface Dependence {
  /** The variance inflation factor: this many rows are worth one independent row. */
  factor: number;
  /** The degrees of freedom of that estimate. */
  freedom: number;
}

export interface NumberSketch {
  /** Ascending: every distinct value, or evenly spaced quantiles. */
  values: number[];
  /** How many of the column's values each stands for. */
  counts: number[];
  min: number;
  max: number;
  distinct: number;
  /** How often a value is greater, and less, than the one before. */
  rises: number;
  falls: number;
  /** The correlation of the values with their order. */
  trend: number;
  dependence: Dependence;
  /** The dependence that is left within the table's `groups`. */
  withinGroups?: Dependence;
}

export interface CategorySketch {
  /** Commonest first, as the column file has them. */
  values: string[];
  counts: number[];
  /** The column had too many different values, so the tally covers its first rows only. */
  cut: boolean;
  /** The rows of each value stand together. */
  grouped: boolean;
  dependence: Dependence;
}

export type CellKinds = Record<'integer' | 'number' | 'date' | 'time' | 'boolean' | 'text', number>;

type Described = Pick<TableColumn, 'name' | 'type' | 'unit' | 'count' | 'missing' | 'invalid'>;

export interface ColumnSketch extends Described {
  /** The cells that are not empty, by what each is when taken alone. */
  kinds: CellKinds;
  /** The serial dependence of the rows without a value. */
  gaps: Dependence;
  numbers?: NumberSketch;
  categories?: CategorySketch;
}

export interface Sketch extends Delivery {
  format: 1;
  /** The values of the category column by which the rows are sorted, if there is one. */
  groups?: string[];
  columns: ColumnSketch[];
}

/** The least value with at least that share of the column at or below it. */
export function quantileOf({ values, counts }: NumberSketch, share: number): number {
  let left = share * sumOf(counts);
  return values.find((_, at) => (left -= counts[at]) <= 0) ?? values[values.length - 1];
}

/** The share of the column's values that meet a condition. */
export function shareOf(sketch: NumberSketch, meets: (value: number) => boolean): number {
  const { values, counts } = sketch;
  return sumOf(counts.filter((_, at) => meets(values[at]))) / sumOf(counts);
}

/** Whether the values are monotonic down the rows, or nearly so. */
export function isOrdered({ rises, falls, trend }: NumberSketch): boolean {
  return rises + falls > 0 && (Math.min(rises, falls) === 0 || Math.abs(trend) >= 0.95);
}

/** The rows are sorted by a column of dates. */
export function isInTimeOrder({ columns }: Pick<Sketch, 'columns'>): boolean {
  return columns.some(({ type, numbers }) => type === 'datetime' && numbers && isOrdered(numbers));
}
