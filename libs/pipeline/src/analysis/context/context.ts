// What an analyzer is given, and what it returns. A column's values are read, sorted or put in order
// of the axis when an analyzer first asks, and then shared with the analyzers after it.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { Structure } from '../../core/profile/structure.js';
import type { Warning } from '../../core/profile/table.js';
import { presentValues } from '../../stats/arrays/present-values.js';
import { radixSort } from '../../stats/arrays/radix-sort.js';
import type { RowOrder } from '../../stats/series/series.js';
import { rowBuffer } from '../../store/row-buffers.js';
import { lineFinder, readValues, type LineOf } from '../../store/stored-columns.js';
import type { Workspace } from '../../store/workspace.js';
import { budgetOf, type Budget } from '../budget/budget.js';
import { rowAxis } from '../structure/find-structure.js';
import { SeriesReader, type OrderedSeries } from './series-reader.js';

/** Fields to add to the profile, and warnings to append to its list. */
export type Found<Fields> = Partial<Fields> & { warnings?: Warning[] };
export type ColumnAdditions = Found<ColumnProfile>;
export type TableAdditions = Found<Omit<Profile, 'columns'>>;

export class TableContext {
  readonly lineOf: LineOf;
  readonly budget: Budget;
  /** What the rows follow: the order of the file, until `analyze` has found an axis down the rows. */
  readonly structure: Pick<Structure, 'axis' | 'series' | 'isUnordered'>;
  readonly seriesReader: SeriesReader;

  constructor(
    readonly workspace: Workspace,
    /** With the additions of earlier stages. Analyzers do not change it. */
    readonly profile: Profile,
  ) {
    this.lineOf = lineFinder(workspace.folder);
    this.budget = budgetOf(profile, workspace.settings);
    const { structure } = profile;
    const byRow = { axis: rowAxis(profile.rows), series: [], isUnordered: structure?.isUnordered };
    this.structure = structure && !structure.axis.across ? structure : byRow;
    this.seriesReader = new SeriesReader(workspace, profile, this.structure);
  }

  /** The rows in order of the axis, series by series. May write over row buffer 1. */
  rowOrder(): RowOrder {
    return this.seriesReader.rowOrder();
  }
}

/**
 * The arrays are for plottable columns only, and must not be changed. They share the three row
 * buffers, so ask for one when it is needed: `sorted()` ends the life of an earlier `series()`,
 * `series()` that of `sorted()` and `values()`, and `values()` that of `series()`.
 */
export class ColumnContext {
  /** With what earlier analyzers have found. */
  readonly column: ColumnProfile;
  private cached: { values?: Float64Array; sorted?: Float64Array; series?: OrderedSeries[] } = {};

  constructor(
    readonly table: TableContext,
    readonly index: number,
  ) {
    this.column = { ...table.profile.columns[index] };
  }

  /** False beyond `--max-modelled`, where a column gets only the models that findings rest on. */
  get isFullyModelled(): boolean {
    return this.index < this.table.budget.fullyModelledEnd;
  }

  /** One value a row; NaN where a cell is missing or invalid. */
  values(): Float64Array {
    if (this.cached.values) return this.cached.values;
    const { workspace, profile } = this.table;
    const values = readValues(workspace.folder, this.column, rowBuffer(0, profile.rows));
    this.cached = { values };
    return values;
  }

  /** The values that are present, in ascending order. */
  sorted(): Float64Array {
    if (this.cached.sorted) return this.cached.sorted;
    const values = this.values();
    let present = rowBuffer(1, values.length);
    if (this.column.count < values.length) present = presentValues(values, present);
    else present.set(values);
    const sorted = radixSort(present);
    this.cached = { values, sorted };
    return sorted;
  }

  /** The values that are present, in order of the axis, for each series of the table. */
  series(): OrderedSeries[] {
    if (this.cached.series) return this.cached.series;
    const values = this.values();
    const { all: series, keepsValues } = this.table.seriesReader.seriesOf(this.column, values);
    this.cached = keepsValues ? { values, series } : { series };
    return series;
  }

  /** Room for one number a row. Taking it ends the life of `sorted()` and `series()`. */
  spareBuffer(): Float64Array {
    this.cached = { values: this.cached.values };
    return rowBuffer(2, this.table.profile.rows);
  }

  /** For an analyzer that writes over the row buffers itself. */
  releaseBuffers(): void {
    this.cached = {};
  }
}
