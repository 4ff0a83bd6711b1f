// Which rows make each series, and where they lie on the axis.
import { combineLevels, readLevels } from '../../analysis/structure/levels.js';
import { readPositions } from '../../analysis/structure/positions.js';
import { rowOrderOf } from '../../analysis/structure/row-order.js';
import type { Profile } from '../../core/profile/profile.js';
import { reordered } from '../../stats/series/series.js';
import type { Workspace } from '../../store/workspace.js';
import { shownAxis } from '../wording/shown-axis.js';

export interface SeriesRows {
  /** Ascending. */
  x: Float64Array;
  /** The row at each position; null if these are all rows, in the order of the file. */
  rows: Uint32Array | null;
}

/** Gives the rows of the series with a key. It has arrays of its own, so the row buffers stay as they are. */
export function readSeriesRows(
  workspace: Workspace,
  profile: Profile,
): (key: string[]) => SeriesRows {
  const axis = shownAxis(profile);
  const named = (names: string[]): Profile['columns'] =>
    names.flatMap((name) => profile.columns.find((column) => column.name === name) ?? []);
  const parts = named(axis.columns).map((column, i) => ({
    column,
    part: axis.parts?.[i] ?? 'instant',
  }));
  const positions = readPositions(
    workspace.inZone(profile.dialect.timezone),
    parts,
    new Float64Array(profile.rows),
  );
  const keys = named(profile.structure?.series ?? []).flatMap(
    (column) => readLevels(workspace.folder, column, profile.rows) ?? [],
  );
  const order = rowOrderOf(
    positions,
    keys.length > 0 ? combineLevels(keys, profile.rows) : undefined,
  );
  const x = order.rows
    ? reordered(positions, order.rows, new Float64Array(order.rows.length))
    : positions;
  return (key) => {
    const found = order.series.find((series) => key.every((text, i) => text === series.key[i]));
    const { start = 0, end = 0 } = found ?? {};
    return { x: x.subarray(start, end), rows: order.rows?.subarray(start, end) ?? null };
  };
}
