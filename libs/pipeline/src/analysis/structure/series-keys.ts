// Finds the columns that tell the series of a long table apart: the fewest within whose values the
// rows follow the axis.
import { isNumeric, type Table, type TableColumn } from '../../core/profile/table.js';
import { isIdentifierName, isKeyName } from './column-names.js';
import { combineLevels, readLevels, type Levels } from './levels.js';
import { faultShare, isNearlySorted, movesOf, type Moves } from './moves.js';
import { rowOrderOf } from './row-order.js';
import { spacingOf } from './spacing.js';

/** These three bound the search. */
const MAX_COLUMNS_READ = 24;
const MAX_CANDIDATES = 8;
const MAX_KEY_COLUMNS = 4;
/** A numeric column with more values, and no name of a key, is a measure. */
const MAX_NUMERIC_LEVELS = 1000;
const MAX_LEVELS = 50_000;
/** Combinations are tried on this many rows first. */
const HEAD_ROWS = 4000;
/** Allows for a few rows that were delivered twice or late. */
const MAX_FAULTS = 0.02;
/** With fewer repeated or backward positions, any category could separate them by chance. */
const MIN_POOLED_FAULTS = 0.05;
/** Series share their positions. Customers who each order on a few of the days are no series. */
const MIN_FILL = 0.3;
/** Stretches of one series, such as the phases of an experiment, have an overlap of 1 at most. */
const MIN_OVERLAP = 1.05;
/** Series that share no time must each cover most of the whole period. */
const MIN_TURN_FILL = 0.7;
/** A set value holds for one run of rows. This allows for a few that are set a second time. */
const MAX_RUNS_PER_SERIES = 1.1;
/** A measure has common and rare values, whereas each depth or height is read about as often as any other. */
const MIN_BALANCE = 0.5;

export interface KeyColumn {
  column: TableColumn;
  levels: Levels;
}

export interface Keys {
  columns: TableColumn[];
  levels: Levels;
  moves: Moves;
  /** The rows are in no order, but each series has each position once. */
  isShuffled?: boolean;
}

/** The columns that repeat their values enough to be keys: texts and identifiers first. */
export function keyColumns(folder: string, table: Table, columns: TableColumn[]): KeyColumn[] {
  const isPlain = (column: TableColumn): boolean =>
    column.array !== null && !isIdentifierName(column.name);
  return columns
    .filter(
      (column) => column.count >= table.rows / 2 && (column.array === null || isNumeric(column)),
    )
    .sort((a, b) => +isPlain(a) - +isPlain(b))
    .slice(0, MAX_COLUMNS_READ)
    .flatMap((column) => {
      const limit = Math.min(table.rows / 2, isPlain(column) ? MAX_NUMERIC_LEVELS : MAX_LEVELS);
      const levels = readLevels(folder, column, table.rows, limit);
      return levels && levels.keys.length > 1 ? [{ column, levels }] : [];
    })
    .sort(
      (a, b) =>
        +isPlain(a.column) - +isPlain(b.column) || a.levels.keys.length - b.levels.keys.length,
    );
}

function subsets<Item>(items: Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, at) =>
    subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]),
  );
}

/** The sets of columns that are tried as keys, the smallest first. */
export function keySets(candidates: KeyColumn[]): KeyColumn[][] {
  return Array.from({ length: MAX_KEY_COLUMNS }, (_, at) =>
    subsets(at === 0 ? candidates : candidates.slice(0, MAX_CANDIDATES), at + 1),
  ).flat();
}

function areBlocks({ switches, series }: Moves): boolean {
  return switches < 2 * series;
}

function areSeries(within: Moves, pooled: Moves): boolean {
  const separatesTies =
    pooled.ties >= MIN_POOLED_FAULTS * pooled.all && within.ties <= MAX_FAULTS * within.all;
  const isOrdered = faultShare(within) <= MAX_FAULTS || (separatesTies && isNearlySorted(within));
  if (!isOrdered || !(within.overlap >= MIN_OVERLAP)) return false;
  const meanLength = 1 + within.all / within.series;
  // Any two positions are in order, so pairs count only if all series have the same two.
  if (meanLength < 3 && within.overlap < 0.9 * within.series) return false;
  if (areBlocks(within)) return true;
  const isFilled = !isNearlySorted(pooled) || meanLength >= MIN_FILL * (pooled.forward + 1);
  return faultShare(pooled) >= MIN_POOLED_FAULTS && isFilled;
}

export function isQuantity({ type, unit }: TableColumn): boolean {
  return unit !== null || type === 'number';
}

/** The share that the median level has of the rows of the commonest. */
function balanceOf({ keys, codes }: Levels): number {
  const counts = new Uint32Array(keys.length);
  for (const code of codes) counts[code]++;
  counts.sort();
  return counts[counts.length >> 1] / counts[counts.length - 1];
}

/**
 * Whether numbers that put the rows in order were measured, and so are no key. With enough distinct
 * values, any measure does that. Numbers that were set, such as the temperatures of several sweeps or
 * the depths of several probes, either change only where the axis starts again, or all take their turn.
 */
function isMeasure({ column, levels }: KeyColumn, within: Moves, pooled: Moves): boolean {
  if (!isNumeric(column) || (isKeyName(column.name) && column.unit === null)) return false;
  const startsAgain = pooled.backward + pooled.ties >= (within.series - 1) / 2;
  if (!startsAgain) return true;
  if (within.switches < MAX_RUNS_PER_SERIES * within.series) return false;
  return isQuantity(column) && balanceOf(levels) < MIN_BALANCE;
}

/** Whether a further column cuts series that start again into blocks that do not. */
function separatesBlocks(finer: Moves, coarser: Moves): boolean {
  const isInBlocks = finer.switches <= coarser.switches + finer.series;
  return isInBlocks && finer.backward < coarser.backward / 2;
}

/** `pooled` are the moves of the table taken as one series. */
export function findKeys(
  positions: Float64Array,
  pooled: Moves,
  candidates: KeyColumn[],
): Keys | undefined {
  const head = positions.subarray(0, HEAD_ROWS);
  let best: Keys | undefined;
  for (const set of keySets(candidates)) {
    const each = set.map(({ levels }) => levels);
    const early = movesOf(head, combineLevels(each, head.length));
    if (early.ties > 2 * MAX_FAULTS * head.length || !isNearlySorted(early)) continue;
    const levels = combineLevels(each, positions.length);
    const moves = movesOf(positions, levels);
    if (!areSeries(moves, pooled) || set.some((key) => isMeasure(key, moves, pooled))) continue;
    if (best && !separatesBlocks(moves, best.moves)) continue;
    best = { columns: set.map(({ column }) => column), levels, moves };
    // A series that still starts again may be several blocks, which a further column separates.
    if (moves.backward === 0) return best;
  }
  return best;
}

function stepOf(positions: Float64Array, levels?: Levels): number | null {
  const head = positions.subarray(0, HEAD_ROWS);
  return spacingOf(head, rowOrderOf(head, levels), 'time').step;
}

/** Evenly spaced times that never repeat are one series, whatever the other columns hold. */
export function mayTakeTurns(times: Float64Array): boolean {
  return stepOf(times) === null;
}

/** Sensors that are read one after another share no time, but each has an even step of its own. */
export function findTurns(times: Float64Array, candidates: KeyColumn[]): Keys | undefined {
  for (const { column, levels } of candidates) {
    const step = !isQuantity(column) && stepOf(times, levels);
    if (!step) continue;
    const moves = movesOf(times, levels);
    const fill = (moves.all * step) / (moves.series * (moves.end - moves.start));
    if (fill >= MIN_TURN_FILL) return { columns: [column], levels, moves };
  }
  return undefined;
}
