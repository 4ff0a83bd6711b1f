// Lists of rows that several tasks need. In a long table, the first task finds them for the others.
import type { Table } from '../../core/profile/table.js';
import { readSharedArray, shareArray } from '../../store/shared-array.js';
import type { Workspace } from '../../store/workspace.js';

/** A shorter table is read again sooner than its lists are shared. */
export const MIN_SHARED_ROWS = 20_000;

/** What `find` gives is JSON, but for the `rows` of the parts that `listsIn` names. */
export function sharedRows<Found>(
  workspace: Workspace,
  table: Table,
  name: string,
  find: () => Found,
  listsIn: (found: Found) => { rows: Uint32Array | null }[],
): Found {
  if (table.rows < MIN_SHARED_ROWS) return find();
  const index = readSharedArray(workspace, name);
  if (index) {
    const found = JSON.parse(Buffer.from(index).toString()) as Found;
    listsIn(found).forEach((list, i) => {
      const rows = readSharedArray(workspace, `${name}-${i}`);
      list.rows = rows && new Uint32Array(rows);
    });
    return found;
  }
  const found = find();
  // The index is written last, so a task that finds it also finds the rows.
  listsIn(found).forEach(({ rows }, i) => rows && shareArray(workspace, `${name}-${i}`, rows));
  const text = JSON.stringify(found, (key, value: unknown) => (key === 'rows' ? null : value));
  shareArray(workspace, name, Buffer.from(text));
  return found;
}
