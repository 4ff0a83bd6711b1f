// Chooses the candidate that the rows follow best, with the columns that separate its series.
import type { Table, TableColumn } from '../../core/profile/table.js';
import type { RowOrder } from '../../stats/series/series.js';
import type { Workspace } from '../../store/workspace.js';
import type { Candidate } from './candidate.js';
import { faultShare, isNearlySorted, movesOf, type Moves } from './moves.js';
import { placeRows } from './positions.js';
import { rowOrderOf } from './row-order.js';
import {
  findKeys,
  findTurns,
  keyColumns,
  mayTakeTurns,
  type KeyColumn,
  type Keys,
} from './series-keys.js';
import { findShuffledKeys } from './shuffled-keys.js';
import { hasSteadySteps, spacingOf, WEEK, type Spacing } from './spacing.js';

/** A measure that grows falls now and then; a numeric axis hardly ever does. */
const MAX_BACKWARD_NUMBERS = 0.01;
/** Fewer positions that repeat, or fewer numbers, are often in order by chance. */
const MIN_FORWARD = 4;
/** Two or three numbers that every subject has are the levels of a factor, and show no course. */
const MIN_SERIES_STEPS = 3;
/** A column that is mostly empty places too few rows. */
const MIN_PLACED_SHARE = 0.5;
/** Added to the shares of faulty moves and of rows without a position. A time wins over a number unless most of its values repeat. */
const PENALTY = { keys: 0.01, irregular: 0.005, number: 0.6, unnamed: 0.3, shuffled: 0.95 };
/** Elapsed time wins over a quantity unless only that is evenly spaced. Either wins over a counter. */
const ROLE_PENALTY = { elapsed: 0, quantity: 0.002, counter: 0.02 };
/** Events share a second now and then. Numbers that repeat more often are codes. */
const MAX_FAULTS = { even: 0.1, steady: 0.1, short: 0.5 };

export interface Layout {
  candidate: Candidate;
  keys?: Omit<Keys, 'moves'>;
  positions: Float64Array;
  /** The rows whose time is taken for a typing error. */
  strayRows: number[];
  moves: Moves;
  order: RowOrder;
  spacing: Spacing;
}

/** What the user has settled. `keys: null` says that the table is one series. */
export interface Given {
  isAxisChosen: boolean;
  keys?: Layout['keys'] | null;
  /** The columns that may be keys. */
  free: TableColumn[];
}

function isFollowed({ kind }: Candidate, moves: Moves): boolean {
  const { forward, backward, ties, all } = moves;
  if (forward === 0 || !isNearlySorted(moves)) return false;
  if (kind === 'time') return forward >= MIN_FORWARD || forward === all;
  return forward >= MIN_FORWARD && backward <= MAX_BACKWARD_NUMBERS * all && ties <= 0.1 * all;
}

/** Times in any order that fill a grid, each once, are a series that was shuffled. */
function fillsGrid({ moves, spacing: { step } }: Layout): boolean {
  const steps = step ? (moves.end - moves.start) / step : Infinity;
  return moves.all >= 2 * MIN_FORWARD && Math.abs(steps - moves.all) <= 0.1 * moves.all;
}

function hasStepsAsked({ candidate, positions, moves, order, spacing }: Layout): boolean {
  const { steps } = candidate;
  if (!steps) return true;
  if (moves.forward < MIN_FORWARD || faultShare(moves) > MAX_FAULTS[steps]) return false;
  if (spacing.step !== null) return true;
  if (steps === 'short') return moves.forward >= 2 * MIN_FORWARD && spacing.median <= WEEK;
  return steps === 'steady' && hasSteadySteps(positions, order);
}

/** What a candidate has against it however well the rows follow it. */
function leastPenaltyOf({ kind, isUnnamed, role }: Candidate): number {
  return (
    (kind === 'number' ? PENALTY.number : 0) +
    (isUnnamed ? PENALTY.unnamed : 0) +
    (role ? ROLE_PENALTY[role] : 0)
  );
}

/** The lower the better; Infinity if it is no axis. */
function penaltyOf(layout: Layout): number {
  const { candidate, keys, moves, spacing } = layout;
  if (keys && candidate.kind === 'number' && moves.all < MIN_SERIES_STEPS * moves.series)
    return Infinity;
  if (keys?.isShuffled) return PENALTY.shuffled;
  if (!isFollowed(candidate, moves)) return fillsGrid(layout) ? PENALTY.shuffled : Infinity;
  if (!hasStepsAsked(layout)) return Infinity;
  return (
    faultShare(moves) +
    (1 - (moves.all + moves.series) / layout.positions.length) +
    (keys ? PENALTY.keys : 0) +
    (spacing.step === null && candidate.columns.length === 1 ? PENALTY.irregular : 0) +
    leastPenaltyOf(candidate)
  );
}

export function chooseAxis(
  workspace: Workspace,
  table: Table,
  candidates: Candidate[],
  given: Given,
): Layout | undefined {
  let possibleKeys: KeyColumn[] | undefined;
  const keysFor = (
    candidate: Candidate,
    positions: Float64Array,
    pooled: Moves,
  ): Keys | undefined => {
    // An ordinary measure moves both ways. It is not worth a search for keys.
    const isHopeless = candidate.steps && pooled.backward > 0.4 * pooled.forward;
    if (given.keys === null || isHopeless) return undefined;
    const isStrict = pooled.forward === pooled.all;
    if (isStrict && (candidate.kind !== 'time' || !mayTakeTurns(positions))) return undefined;
    possibleKeys ??= keyColumns(workspace.folder, table, given.free);
    const others = possibleKeys.filter(({ column }) =>
      candidate.columns.every((own) => own.column !== column),
    );
    if (isStrict) return findTurns(positions, others);
    const isTime = !candidate.steps && (candidate.kind === 'time' || candidate.role === 'elapsed');
    const keys = findKeys(positions, pooled, others);
    return keys ?? (isTime ? findShuffledKeys(positions, others) : undefined);
  };

  let [best, lowest]: [Layout | undefined, number] = [undefined, Infinity];
  for (const candidate of candidates) {
    const { kind, columns, steps } = candidate;
    // A coarser time cannot be better than a finer one that the rows follow: it would take the
    // months of a monthly table for twelve yearly series.
    const isCoarser = columns.every(({ column }) =>
      best?.candidate.columns.some((own) => own.column === column),
    );
    // Only a date without its time of day may be, if it places the rows that lack one.
    const mayPlaceMore = columns[0].part === 'instant' && best?.positions.includes(NaN);
    if (isCoarser && !mayPlaceMore && lowest < PENALTY.shuffled) continue;
    if (lowest <= leastPenaltyOf(candidate)) continue;

    const positions = new Float64Array(table.rows);
    const strayRows = placeRows(workspace, columns, positions);
    const pooled = movesOf(positions);
    const minPlaced = given.isAxisChosen ? 1 : MIN_PLACED_SHARE * table.rows;
    if (pooled.all + pooled.series < minPlaced) continue;
    const keys = given.keys ?? keysFor(candidate, positions, pooled);
    const moves = keys ? movesOf(positions, keys.levels) : pooled;
    const mayBeShuffled =
      keys?.isShuffled || (kind === 'time' && !steps && columns[0].part !== 'year');
    if (!given.isAxisChosen && !mayBeShuffled && !isFollowed(candidate, moves)) continue;

    const order = rowOrderOf(positions, keys?.levels);
    const spacing = spacingOf(positions, order, kind);
    const layout = { candidate, keys, positions, strayRows, moves, order, spacing };
    if (given.isAxisChosen) return layout;
    const penalty = penaltyOf(layout);
    if (penalty < lowest) [best, lowest] = [layout, penalty];
  }
  return best;
}
