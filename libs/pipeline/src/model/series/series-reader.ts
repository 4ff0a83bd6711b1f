import type { Table, TableColumn } from '../../profile/table.js';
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

/** Turns the columns of one table into series, with two buffers of its own at most. */
export class SeriesReader {
  private readonly clock: TableColumn | undefined;
  private readonly positions: Float64Array;
  private spare?: Float64Array;
  private order?: Order;

  constructor(
    private readonly workspace: Workspace,
    private readonly table: Table,
  ) {
    this.clock = table.columns.find(({ type, count }) => type === 'datetime' && count > 0);
    this.positions = new Float64Array(table.rows);
  }

  /** Overwrites `values`, a column's values by row. The series is valid until the next call. */
  seriesOf(column: TableColumn, values: Float64Array): Series {
    const { clock, positions, table } = this;
    const against = clock?.name ?? null;
    let x = clock ? readValues(this.workspace.folder, clock, positions) : rowNumbers(positions);
    let y = values;
    const order = (this.order ??= this.orderOf(x));
    if (order === 'falling') [x, y] = [x.reverse(), y.reverse()];
    else if (order !== 'rising') {
      y = reordered(values, order, (this.spare ??= new Float64Array(table.rows)));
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
    const order = timeOrderOf(times, new Float64Array(times.length));
    shareArray(this.workspace, ORDER, order);
    return order;
  }
}
