import type { TableColumn } from '../../../core/profile/table.js';
import { readValues, readValuesAt } from '../../../store/stored-columns.js';

/** Enough dots to show a shape; more would only make the page larger. */
const MAX_ROWS = 1000;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** Up to here, reading a whole array is cheaper than reading each sampled value. */
const MAX_ROWS_READ_WHOLE = 100_000;

/** One row from each of `MAX_ROWS` equal stretches, at irregular offsets so that no season is aliased. */
function spreadRows(rows: number): number[] {
  if (rows <= MAX_ROWS) return Array.from({ length: rows }, (_, row) => row);
  return Array.from({ length: MAX_ROWS }, (_, i) => {
    const [from, to] = [i, i + 1].map((edge) => Math.floor((edge * rows) / MAX_ROWS));
    return from + Math.floor(((i * GOLDEN_RATIO) % 1) * (to - from));
  });
}

/** The same rows of any plottable column, read when first asked for. */
export class RowSample {
  readonly isWhole: boolean;
  readonly indexes: number[];
  private readonly read = new Map<TableColumn, Float64Array>();

  constructor(
    private readonly folder: string,
    private readonly rows: number,
  ) {
    this.indexes = spreadRows(rows);
    this.isWhole = rows <= MAX_ROWS;
  }

  valuesOf(column: TableColumn): Float64Array {
    const values = this.read.get(column) ?? this.load(column);
    this.read.set(column, values);
    return values;
  }

  private load(column: TableColumn): Float64Array {
    if (this.rows > MAX_ROWS_READ_WHOLE) return readValuesAt(this.folder, column, this.indexes);
    const all = readValues(this.folder, column);
    return this.isWhole ? all : Float64Array.from(this.indexes, (index) => all[index]);
  }
}
