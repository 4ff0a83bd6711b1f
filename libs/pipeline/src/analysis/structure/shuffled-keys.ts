// Finds the series of a long table whose rows are in no order: the fewest columns whose values have
// nearly every position, and each of them once.
import { combineLevels, type Levels } from './levels.js';
import { movesOf } from './moves.js';
import { isQuantity, keySets, type KeyColumn, type Keys } from './series-keys.js';

/** Fewer positions are the levels of a factor. More would take long to list. */
const [MIN_POSITIONS, MAX_POSITIONS] = [5, 20_000];
/** Records fill so much of a grid, without meeting in a cell, only if they were made to. */
const MIN_FILL = 0.7;
/** Allows for a few rows that were delivered twice. */
const MAX_REPEATS = 0.02;

/** A number from 0 for each distinct position, unless there are too many. */
function placesOf(positions: Float64Array): Map<number, number> | undefined {
  const places = new Map<number, number>();
  const limit = Math.min(MAX_POSITIONS, positions.length / 2);
  for (const position of positions) {
    if (!places.has(position)) places.set(position, places.size);
    if (places.size > limit) return undefined;
  }
  return places;
}

function hasEachOnce(
  positions: Float64Array,
  places: Map<number, number>,
  levels: Levels,
): boolean {
  const seen = new Uint8Array(places.size * levels.keys.length);
  let repeats = 0;
  positions.forEach((position, row) => {
    const cell = levels.codes[row] * places.size + (places.get(position) ?? 0);
    repeats += seen[cell];
    seen[cell] = 1;
  });
  return repeats <= MAX_REPEATS * positions.length;
}

export function findShuffledKeys(
  positions: Float64Array,
  candidates: KeyColumn[],
): Keys | undefined {
  const places = placesOf(positions);
  if (!places || places.size < MIN_POSITIONS) return undefined;
  const rows = positions.length;
  for (const set of keySets(candidates.filter(({ column }) => !isQuantity(column)))) {
    const each = set.map(({ levels }) => levels);
    const cells = each.reduce((product, { keys }) => product * keys.length, places.size);
    if (cells < (1 - MAX_REPEATS) * rows || MIN_FILL * cells > rows) continue;
    const levels = combineLevels(each, rows);
    if (!hasEachOnce(positions, places, levels)) continue;
    const columns = set.map(({ column }) => column);
    return { columns, levels, moves: movesOf(positions, levels), isShuffled: true };
  }
  return undefined;
}
