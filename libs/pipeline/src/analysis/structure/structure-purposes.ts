import type { Profile } from '../../core/profile/profile.js';

/**
 * Gives the columns of the axis and the keys of the series their purposes. The structure and each
 * column's own purpose are found at the same time, perhaps by different workers, so this comes after both.
 */
export function markStructureColumns({ structure, columns }: Profile): void {
  for (const column of structure && !structure.axis.across ? columns : []) {
    if (column.purpose === 'measure' && structure?.clocks?.includes(column.name)) {
      column.purpose = 'identifier';
      column.notModelled = 'a clock, a counter or a fixed place';
    }
    const isAxis = structure?.axis.columns.includes(column.name);
    if (!isAxis && !structure?.series.includes(column.name)) continue;
    column.purpose = isAxis ? 'axis' : 'category';
    if (column.array !== null && column.type !== 'datetime')
      column.notModelled = isAxis ? 'the axis of the table' : 'the key of a series';
  }
}
