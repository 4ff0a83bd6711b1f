// A table whose time runs across its columns, so that each row is a series.
import type { Structure } from '../../core/profile/structure.js';
import type { Table, TableColumn } from '../../core/profile/table.js';
import { readLevels } from './levels.js';
import { rowOrderOf } from './row-order.js';
import { spacingOf } from './spacing.js';
import { timesInNames } from './times-in-names.js';

/** These two bound the search for the names of the rows. */
const MAX_LABEL_COLUMNS = 6;
const MAX_LABEL_ROWS = 100_000;
/** A few towns or people share a name. */
const MIN_DISTINCT_SHARE = 0.95;

/** The first column of text that tells the rows apart, or else the first two that vary. Without texts, a leading code. */
function labelsOf(folder: string, { columns, rows }: Table, times: TableColumn[]): TableColumn[] {
  const isCode = (column: TableColumn): boolean =>
    column === columns[0] && column.type === 'integer' && !times.includes(column);
  const texts = columns.filter((column) => column.type === 'text');
  const labels = (texts.length > 0 ? texts : columns.filter(isCode)).slice(0, MAX_LABEL_COLUMNS);
  const counts = labels.map(
    (column) => readLevels(folder, column, rows, MAX_LABEL_ROWS)?.keys.length ?? rows,
  );
  const unique = labels.find(
    (column, at) => counts[at] >= MIN_DISTINCT_SHARE * rows && column.count === rows,
  );
  return unique ? [unique] : labels.filter((_, at) => counts[at] > 1).slice(0, 2);
}

export function findAcross(
  folder: string,
  table: Table,
): Omit<Structure, 'description'> | undefined {
  const named = timesInNames(table.columns);
  if (!named) return undefined;
  const times = named.times.filter(({ column }) => column.count > 0);
  const columns = times.map(({ column }) => column);
  const kind = named.elapsed ? 'number' : 'time';
  const positions = Float64Array.from(times, ({ time }) => time);
  return {
    axis: {
      kind,
      across: true,
      name: named.elapsed,
      columns: columns.map(({ name }) => name),
      start: positions[0],
      end: positions[positions.length - 1],
      step: spacingOf(positions, rowOrderOf(positions), kind).step,
    },
    series: labelsOf(folder, table, columns).map(({ name }) => name),
    seriesCount: table.rows,
    isUnordered: true,
    gaps: [],
    gapCount: 0,
    notes: [],
  };
}
