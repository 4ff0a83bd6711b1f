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

/** The first column of text that tells the rows apart, or else the first two that vary. */
function labelsOf(folder: string, { columns, rows }: Table): TableColumn[] {
  const texts = columns.filter(({ type }) => type === 'text').slice(0, MAX_LABEL_COLUMNS);
  const counts = texts.map(
    (column) => readLevels(folder, column, rows, MAX_LABEL_ROWS)?.keys.length ?? rows,
  );
  const unique = texts.find((column, at) => counts[at] === rows && column.count === rows);
  return unique ? [unique] : texts.filter((_, at) => counts[at] > 1).slice(0, 2);
}

export function findAcross(
  folder: string,
  table: Table,
): Omit<Structure, 'description'> | undefined {
  const times = timesInNames(table.columns)?.times.filter(({ column }) => column.count > 0);
  if (!times) return undefined;
  const positions = Float64Array.from(times, ({ time }) => time);
  return {
    axis: {
      kind: 'time',
      across: true,
      columns: times.map(({ column }) => column.name),
      start: positions[0],
      end: positions[positions.length - 1],
      step: spacingOf(positions, rowOrderOf(positions), 'time').step,
    },
    series: labelsOf(folder, table).map(({ name }) => name),
    seriesCount: table.rows,
    isUnordered: true,
    gaps: [],
    gapCount: 0,
    notes: [],
  };
}
