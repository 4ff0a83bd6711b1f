// Draws the changed rows from the join, and puts into words whether their values changed keys.
import type { DuckDBConnection, DuckDBValue } from '@duckdb/node-api';
import type { Change, Drift, RowChanges } from '@csvmill/pipeline';
import { CHANGED_ROWS } from './match-rows.js';
import { findMisplacement, type Measures, type Sample } from './misplaced-values.js';
import { countsOf, rowsOf } from './queries.js';
import { isNumber } from '../plan/values.js';
import type { SharedColumn } from './shared-columns.js';

/** These two bound the search for better fits to about a second. */
const MAX_SAMPLED_ROWS = 5000;
const MAX_MEASURES = 24;
/** With fewer rows that fit other keys, most have kept to their own, which needs no note. */
const MIN_NOTED_SHARE = 0.5;

/** Ranks and row numbers trade places by their nature. */
async function withoutRanks(
  database: DuckDBConnection,
  measures: SharedColumn[],
): Promise<SharedColumn[]> {
  const kept = [];
  for (const column of measures) {
    const { field, type } = column;
    const sql = `select min(${field}) in (0, 1) and max(${field}) = min(${field}) + count(*) - 1
      and count(distinct ${field}) = count(*) from new`;
    if (type !== 'int64' || !(await countsOf(database, sql))[0]) kept.push(column);
  }
  return kept;
}

/** Of many rows, those with the largest values on each side: wherever these went, both samples have them. */
async function sampleOf(database: DuckDBConnection, measures: SharedColumn[]): Promise<Sample> {
  const fields = (side: string): string[] =>
    measures.map(({ field }) => `${side}.${field}::DOUBLE`);
  const largest = (side: string, values: string[]): Promise<DuckDBValue[][]> =>
    rowsOf(
      database,
      `select o.place, ${values.join()} from ${CHANGED_ROWS}
       order by ${fields(side)[0]} desc nulls last, o.place limit ${MAX_SAMPLED_ROWS}`,
    );
  const numbers = (values: DuckDBValue[]): Measures => values.map((value) => Number(value ?? NaN));
  const rows = await largest('n', [...fields('o'), ...fields('n')]);
  const olds = rows.length < MAX_SAMPLED_ROWS ? rows : await largest('o', fields('o'));
  const oldOf = ([place, ...values]: DuckDBValue[]): Sample['olds'][number] => ({
    place: Number(place),
    old: numbers(values.slice(0, measures.length)),
  });
  return {
    rows: rows.map((row) => ({ ...oldOf(row), now: numbers(row.slice(1 + measures.length)) })),
    olds: olds.map(oldOf),
  };
}

/** The sentences name lines and no cells, so redaction has nothing to remove. */
export async function checkPlaces(
  database: DuckDBConnection,
  compared: SharedColumn[],
  { columns, changed, unchanged }: RowChanges,
): Promise<Pick<Drift, 'changes' | 'notes'>> {
  const changedMeasures = compared.filter(
    (column) =>
      isNumber(column.type) &&
      column.old.isMeasure &&
      column.now.isMeasure &&
      columns.some((each) => each.column === column.name),
  );
  const measures = await withoutRanks(database, changedMeasures.slice(0, MAX_MEASURES));
  const found = measures.length > 0 && findMisplacement(await sampleOf(database, measures));
  if (!found) return { changes: [], notes: [] };
  if (!found.isLikely) {
    const isMost = found.share * changed >= MIN_NOTED_SHARE * (changed + unchanged);
    const note =
      "Most rows fit another key's old row far better than their own. Either the values are new in each delivery, or they stand against the wrong keys.";
    return { changes: [], notes: isMost ? [note] : [] };
  }
  const { own, fitting } = found.example;
  const [newLine, ownLine, fittingLine] = await countsOf(
    database,
    `select n.line, o.line, (select line from old where place = ${fitting})
     from ${CHANGED_ROWS} and o.place = ${own}`,
  );
  const message = `The values seem to stand against the wrong keys: many rows fit another key's old row far better than their own. New line ${newLine} has the key of old line ${ownLine}, but values like those of old line ${fittingLine}.`;
  const changes = measures.map(({ name }): Change => ({
    column: name,
    kind: 'misplaced',
    message,
  }));
  return { changes, notes: [] };
}
