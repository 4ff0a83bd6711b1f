import type { Table, TableColumn } from '../../profile/table.js';
import { rowBuffer } from '../../store/row-buffers.js';
import { readSharedArray, shareArray } from '../../store/shared-array.js';
import { readValues } from '../../store/stored-columns.js';
import type { Workspace } from '../../store/workspace.js';
import { completePairs, directionOf, reordered, timeOrderOf, type Series } from './series.js';

const ORDER = 'time-order';

type Order = 'rising' | 'falling' | Uint32Array;

function rowNumbers(into: Float64Array): Float64Array {
  for (let row = 0; row < into.length; row++) into[row] = row + 1;
  return into;
}

/** Turns the columns of one table into series, in row buffers 1 and 2. */
export class SeriesReader {
  private readonly clock: TableColumn | undefined;
  private order?: Order;

  constructor(
    private readonly workspace: Workspace,
    private readonly table: Table,
  ) {
    this.clock = table.columns.find(({ type, count }) => type === 'datetime' && count > 0);
  }

  /** Overwrites `values`, a column's values by row. The series is valid until the next call. */
  seriesOf(column: TableColumn, values: Float64Array): Series {
    const { clock, table } = this;
    const positions = rowBuffer(1, table.rows);
    const against = clock?.name ?? null;
    let x = clock ? readValues(this.workspace.folder, clock, positions) : rowNumbers(positions);
    let y = values;
    const order = (this.order ??= this.orderOf(x));
    if (order === 'falling') [x, y] = [x.reverse(), y.reverse()];
    else if (order !== 'rising') {
      y = reordered(values, order, rowBuffer(2, table.rows));
      x = reordered(x, order, values);
    }
    const complete = column.count === table.rows && (clock ?? column).count === table.rows;
    return complete ? { against, x, y } : { against, ...completePairs(x, y) };
  }

  private orderOf(times: Float64Array): Order {
    const direction = directionOf(times);
    if (direction !== 'mixed') return direction;
    const shared = readSharedArray(this.workspace, ORDER);
    if (shared) return new Uint32Array(shared);
    const order = timeOrderOf(times, rowBuffer(2, times.length));
    shareArray(this.workspace, ORDER, order);
    return order;
  }
}
