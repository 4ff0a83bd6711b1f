// Tries each pair of category columns. Their number is bounded, as the pairs grow with its square.
import { pairsOf } from '../../../core/lists/pairs.js';
import type { Dependency } from '../../../core/profile/quality.js';
import { isPlottable, type Table } from '../../../core/profile/table.js';
import { formatCount } from '../../../core/text/numbers.js';
import type { LineOf } from '../../../store/stored-columns.js';
import { dependencyOf } from './dependency.js';
import { withLevels, type Levels } from './levels.js';

/** The columns tried lie between these two: more find more dependencies, at quadratic cost. */
const MAX_COLUMNS = 40;
const MIN_COLUMNS = 6;
/** Bounds pairs times rows, and so the time that a long table takes. */
const MAX_WORK = 200_000_000;
/** A column with no more values cannot reach the checks that a dependency needs. */
const MIN_CELLS = 20;
/** More than anyone reads. Broken dependencies come first, so they are the last to be cut. */
const MAX_LISTED = 30;

/** Where each column determines the other and the same rows break both rules, only one is listed. */
function haveSameBreaks(one: Dependency, other: Dependency): boolean {
  return (
    one.broken === other.broken &&
    one.breaks.every(({ line }, at) => line === other.breaks[at].line)
  );
}

function tryPairs(levels: Levels[], lineOf: LineOf): Dependency[] {
  return pairsOf(levels).flatMap(([first, second]) => {
    const [forth, back] = [
      dependencyOf(first, second, lineOf),
      dependencyOf(second, first, lineOf),
    ];
    if (forth && back && haveSameBreaks(forth, back)) return [forth];
    return [forth, back].filter((found) => found !== null);
  });
}

/** The broken ones first. */
export function findDependencies(
  folder: string,
  { columns, rows }: Table,
  lineOf: LineOf,
): { dependencies: Dependency[]; notes: string[] } {
  const filled = columns.filter(({ count }) => count > MIN_CELLS);
  const candidates = [
    ...filled.filter((column) => !isPlottable(column)),
    ...filled.filter(({ type, unit }) => type === 'integer' && unit === null),
  ];
  const affordable = Math.floor(Math.sqrt(MAX_WORK / rows));
  const limit = Math.max(MIN_COLUMNS, Math.min(MAX_COLUMNS, affordable));
  const chosen = new Set(candidates.slice(0, limit));
  const inOrder = columns.filter((column) => chosen.has(column));
  const found = withLevels(folder, inOrder, rows, (levels) => tryPairs(levels, lineOf));
  found.sort((a, b) => +(a.broken === 0) - +(b.broken === 0));
  const notes = [
    candidates.length > limit &&
      `Dependencies were sought among the first ${limit} of ${formatCount(candidates.length)} text, boolean and integer columns; --together compares any others.`,
    found.length > MAX_LISTED &&
      `Only ${MAX_LISTED} of ${formatCount(found.length)} dependencies are listed.`,
  ];
  return {
    dependencies: found.slice(0, MAX_LISTED),
    notes: notes.filter((note) => note !== false),
  };
}
