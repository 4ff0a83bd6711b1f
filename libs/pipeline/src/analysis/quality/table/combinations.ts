// How often each combination of values occurs in the columns that `--together` names.
import type { Combinations } from '../../../core/profile/quality.js';
import type { Table, Warning } from '../../../core/profile/table.js';
import { shortened } from '../../../core/text/column-format.js';
import { formatCount } from '../../../core/text/numbers.js';
import { MAX_ENTRIES } from '../dictionary.js';
import type { LineOf } from '../../../store/stored-columns.js';
import { withLevels, type Levels } from './levels.js';

/** Bounds memory, as each combination is an object in a map. */
const MAX_COMBINATIONS = 250_000;
/** These three bound the size of the profile. */
const LISTED_COMMONEST = 800;
const LISTED_RAREST = 200;
const MAX_VALUE_LENGTH = 200;

/** Or why they cannot be counted. */
function countCombinations(levels: Levels[], rows: number, lineOf: LineOf): Combinations | string {
  const tooVaried = levels.find((one) => !one.readTo(rows));
  if (tooVaried) return `"${tooVaried.column.name}" has too many different values`;
  const seen = new Map<number, { count: number; row: number }>();
  for (let row = 0; row < rows; row++) {
    let key = 0;
    for (let at = 0; at < levels.length; at++) key = key * MAX_ENTRIES + levels[at].codes[row];
    const tally = seen.get(key);
    if (tally) tally.count++;
    else if (seen.set(key, { count: 1, row }).size > MAX_COMBINATIONS)
      return `there are over ${formatCount(MAX_COMBINATIONS)} of them`;
  }
  const listed = [...seen.values()].sort((a, b) => b.count - a.count);
  listed.splice(LISTED_COMMONEST, listed.length - LISTED_COMMONEST - LISTED_RAREST);
  const counts = listed.map(({ count, row }) => ({
    values: levels
      .map((one) => one.valueOf(one.codes[row]))
      .map((value) => value && shortened(value, MAX_VALUE_LENGTH)),
    count,
    line: lineOf(row),
  }));
  return { columns: levels.map(({ column }) => column.name), distinct: seen.size, counts };
}

export function combinationsOf(
  folder: string,
  { columns, rows }: Table,
  names: string[],
  lineOf: LineOf,
): { together?: Combinations; warnings: Warning[] } {
  const chosen = names.map((name) => columns.find((column) => column.name === name));
  const outcome = chosen.every((column) => column !== undefined)
    ? withLevels(folder, chosen, rows, (levels) => countCombinations(levels, rows, lineOf))
    : `there is no column "${names[chosen.indexOf(undefined)]}"`;
  if (typeof outcome !== 'string') return { together: outcome, warnings: [] };
  const message = `No combinations were counted: ${outcome}. Give --together the names of two or three category columns.`;
  return { warnings: [{ code: 'together-ignored', message }] };
}
