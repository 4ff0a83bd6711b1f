// Which of the named records, such as cities or players, are highest and lowest in the main measures.
import type { ColumnProfile } from '../../core/profile/profile.js';
import { LEADERS, type Ranking } from '../../core/profile/records.js';
import { rowBuffer } from '../../store/row-buffers.js';
import { readValues } from '../../store/stored-columns.js';
import type { TableContext } from '../context/context.js';
import { isCoordinateName, isWholeName, wordsOf } from '../structure/column-names.js';
import { nameColumnOf, namesAt } from './record-names.js';

/** A table's main measures tend to come first. */
const MAX_MEASURES = 2;
/** With fewer different values, too many records share the first place. */
const MIN_DISTINCT = 10;
/** Who is first in these is no news. */
const PLACE_NAMES = /\b(rank(ing)?|position|place|year|age|number|code)$/;

/** The rows of the `count` highest values, highest first. With a `sign` of -1, of the lowest. */
function leadingRows(values: Float64Array, sign: number, count: number): number[] {
  let rows: number[] = [];
  for (let row = 0, least = -Infinity; row < values.length; row++) {
    if (!(sign * values[row] > least)) continue;
    rows = [...rows, row].sort((a, b) => sign * (values[b] - values[a])).slice(0, count);
    if (rows.length === count) least = sign * values[rows[count - 1]];
  }
  return rows;
}

export function rankingsOf(
  { workspace: { folder }, profile }: TableContext,
  measures: ColumnProfile[],
  outcome?: string,
): Ranking[] {
  const nameColumn = nameColumnOf(profile);
  if (!nameColumn) return [];
  return measures
    .filter(({ name }) => !isCoordinateName(name) && !PLACE_NAMES.test(wordsOf(name)))
    .filter(({ stats }) => (stats?.distinct ?? 0) >= MIN_DISTINCT)
    .sort(
      (a, b) =>
        +(b.name === outcome) - +(a.name === outcome) ||
        +isWholeName(b.name) - +isWholeName(a.name),
    )
    .slice(0, MAX_MEASURES)
    .map((column) => {
      const values = readValues(folder, column, rowBuffer(0, profile.rows));
      // One more of each shows a tie, and makes up for a row of totals.
      const [high, low] = [leadingRows(values, 1, LEADERS + 1), leadingRows(values, -1, 2)];
      const names = namesAt(folder, nameColumn, [...high, ...low]);
      const named = (rows: number[]): Ranking['highest'] =>
        rows.flatMap((row) => {
          const record = names.get(row);
          return record === undefined || isWholeName(record) ? [] : { record, value: values[row] };
        });
      const lowest = values[low[0]] === values[low[1]] ? undefined : named(low).at(0);
      return { column: column.name, highest: named(high).slice(0, LEADERS), lowest };
    });
}
