import type { Structure } from '../../core/profile/structure.js';
import { columnsNamed, type Table, type TableColumn } from '../../core/profile/table.js';
import { completePairs, reordered, type RowOrder, type Series } from '../../stats/series/series.js';
import { cachedRowBuffer, rowBuffer } from '../../store/row-buffers.js';
import { readValues } from '../../store/stored-columns.js';
import type { Workspace } from '../../store/workspace.js';
import { readKeys } from '../structure/levels.js';
import { readPositions } from '../structure/positions.js';
import { rowOrderOf } from '../structure/row-order.js';
import { sharedRows } from './shared-rows.js';

export interface OrderedSeries {
  key: string[];
  /** The values that are present. The arrays must not be changed. */
  series: Series;
  /** The row of the table, counting from 0, that holds the value at an index of `series`. */
  rowOf(index: number): number;
}

/** Turns the columns of one table into series, in the three row buffers. */
export class SeriesReader {
  private order?: RowOrder;

  constructor(
    private readonly workspace: Workspace,
    private readonly table: Table,
    private readonly structure: Pick<Structure, 'axis' | 'series'>,
  ) {}

  /** May write over row buffer 1. */
  rowOrder(): RowOrder {
    const { table, workspace } = this;
    const find = (): RowOrder => {
      const keys = columnsNamed(table.columns, this.structure.series);
      const levels = readKeys(workspace.folder, keys, table.rows);
      return rowOrderOf(this.positions()[0], levels);
    };
    return (this.order ??= sharedRows(workspace, table, 'order', find, (order) => [order]));
  }

  /** Writes over `values` unless it says `keepsValues`. The series are valid until the next call. */
  seriesOf(
    column: TableColumn,
    values: Float64Array,
  ): { all: OrderedSeries[]; keepsValues: boolean } {
    const { rows, series } = this.rowOrder();
    const [positions, arePlaced] = this.positions();
    const spare = (): Float64Array => rowBuffer(2, this.table.rows);
    const y = rows ? reordered(values, rows, spare()) : values;
    const x = rows ? reordered(positions, rows, values) : positions;
    const isComplete = column.count === this.table.rows && (arePlaced || rows !== null);
    const against = this.structure.axis.columns[0] ?? null;
    // Few series have a row to name, so the values are read again only for those.
    let original: Float64Array | undefined;
    const all = series.map(({ key, start, end }): OrderedSeries => {
      const part = { x: x.subarray(start, end), y: y.subarray(start, end) };
      const rowAt = (index: number): number => (rows ? rows[start + index] : index);
      if (isComplete) return { key, series: { against, ...part }, rowOf: rowAt };
      const pairs = completePairs(part.x, part.y, rows ? part.x : spare());
      let kept: Uint32Array | undefined;
      const keptRows = (): Uint32Array => {
        original ??= readValues(this.workspace.folder, column);
        const found = new Uint32Array(pairs.x.length);
        for (let i = 0, count = 0; i < end - start; i++) {
          const row = rowAt(i);
          if (!Number.isNaN(original[row]) && !Number.isNaN(positions[row])) found[count++] = row;
        }
        return found;
      };
      return { key, series: { against, ...pairs }, rowOf: (index) => (kept ??= keptRows())[index] };
    });
    return { all, keepsValues: isComplete && !rows };
  }

  /** Each row's position, and whether all have one. They stay in their buffer for the run's next column and task. */
  private positions(): [Float64Array, boolean] {
    const { structure, table, workspace } = this;
    return cachedRowBuffer(1, table.rows, `positions in ${workspace.folder}`, (buffer) => {
      return !readPositions(workspace, table, structure.axis, buffer).includes(NaN);
    });
  }
}
