// Finds the columns that are the sum of others: of any two, or of several that stand side by side.
import { pairsOf } from '../../core/lists/pairs.js';
import { varianceOf } from '../arrays/reductions.js';

/** The pairs to try grow with the cube of the columns. */
const MAX_COLUMNS = 40;
/** In fewer rows, small whole numbers add up by chance. */
const MIN_ROWS = 8;
/** Rounding leaves a sum off by less than this share of the total's standard deviation. */
const TOLERANCE = 0.01;

export interface Sum {
  total: number;
  parts: number[];
}

function addsUp(columns: Float64Array[], { total, parts }: Sum, tolerance: number): boolean {
  let complete = 0;
  for (let row = 0; row < columns[total].length; row++) {
    let rest = columns[total][row];
    for (const part of parts) rest -= columns[part][row];
    if (Math.abs(rest) > tolerance) return false;
    if (rest === rest) complete++;
  }
  return complete >= MIN_ROWS;
}

/** `samples` has the same rows of each column. Columns are given by their places in it. */
export function sumsOf(samples: Float64Array[]): Sum[] {
  const columns = samples.slice(0, MAX_COLUMNS);
  const places = [...columns.keys()];
  const sds = columns.map((values) => Math.sqrt(varianceOf(values.filter(Number.isFinite))));
  const pairs = pairsOf(places);
  const runs = pairs.filter(([a, b]) => b > a + 1).map(([a, b]) => places.slice(a, b + 1));
  const sets = [...pairs, ...runs];
  return places.flatMap((total) => {
    const tolerance = TOLERANCE * sds[total];
    // Any column is a copy of itself plus one that is too small to matter.
    const matters = (part: number): boolean => sds[part] > 2 * tolerance;
    const parts = sets.find(
      (parts) =>
        !parts.includes(total) &&
        addsUp(columns, { total, parts }, tolerance) &&
        parts.filter(matters).length > 1,
    );
    return parts ? { total, parts } : [];
  });
}
