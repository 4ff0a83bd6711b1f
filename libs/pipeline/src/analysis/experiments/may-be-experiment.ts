import type { Profile } from '../../core/profile/profile.js';

/** Two groups of three, the smallest experiment that is commonly run. */
const MIN_ROWS = 6;
/** Few experiments are larger. A table beyond these limits is not read at all. */
const MAX_ROWS = 5000;
const MAX_COLUMNS = 30;

/** By its size and shape alone. */
export function mayBeExperiment({ rows, columns, structure }: Profile): boolean {
  return (
    rows >= MIN_ROWS && rows <= MAX_ROWS && columns.length <= MAX_COLUMNS && !structure?.axis.across
  );
}
