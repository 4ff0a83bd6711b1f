// Joins the rows of two deliveries by their key, and says what changed.
import type { DuckDBConnection, DuckDBValue } from '@duckdb/node-api';
import type { CellExample, RowChanges, RowExample } from '@csvmill/pipeline';
import type { MatchingKey } from './choose-key.js';
import { countsOf, differs, rowsOf, sameKey } from './queries.js';
import { cellOf, type SharedColumn } from './shared-columns.js';

/** Of each kind. Together they fit on a screen. */
const MAX_EXAMPLES = 10;
/** So that the examples of a wide table show more than its first row. */
const MAX_CELLS_OF_ROW = 3;

/** The changed rows as `o` and `n`, once `pairRows` has run. */
export const CHANGED_ROWS =
  'pairs join old o on o.place = old_place join new n on n.place = new_place where is_changed';

/**
 * Makes the table `pairs`, with the places of each old and new row that belong together, or of a row alone.
 * Of rows that share a key, equal ones are paired first, and the others in their order.
 */
export async function pairRows(
  database: DuckDBConnection,
  { columns: key, repeated }: MatchingKey,
  compared: SharedColumn[],
): Promise<void> {
  const fields = key.map(({ field }) => field).join();
  // A digest in place of the values keeps the join of a wide table small.
  const values = compared.map(({ field, type }) =>
    // Adding zero turns -0 into 0.
    type === 'number' ? `${field} + 0` : field,
  );
  const digest = `md5_number(to_json(row(${[...values, 0].join()})))`;
  for (const side of ['old', 'new']) {
    await database.run(
      `create table ${side}_keys as select place, ${fields}, ${digest} as digest from ${side}`,
    );
  }
  const join = (from: (side: string) => string, also = ''): string =>
    `select o.place as old_place, n.place as new_place, o.digest <> n.digest as is_changed
     from (${from('old')}) o full join (${from('new')}) n on ${sameKey(key)} ${also}`;
  if (repeated.old + repeated.new === 0) {
    await database.run(`create table pairs as ${join((side) => `from ${side}_keys`)}`);
    return;
  }
  const inTurn = (side: string, among: string): string =>
    `select *, row_number() over (partition by ${among} order by place) as turn from ${side}_keys`;
  const equal = join(
    (side) => inTurn(side, `${fields}, digest`),
    'and o.turn = n.turn and o.digest = n.digest',
  );
  const others = join(
    (side) => `${inTurn(side, fields)} anti join pairs on place = ${side}_place`,
    'and o.turn = n.turn',
  );
  await database.run(`create table pairs as from (${equal}) where not is_changed`);
  await database.run(`insert into pairs ${others}`);
}

function keyOf(key: SharedColumn[], values: DuckDBValue[]): RowExample['key'] {
  return key.map((column, at) => cellOf(column, values[at]));
}

/** The first rows of one side that the other lacks. */
async function rowsAlone(
  database: DuckDBConnection,
  key: SharedColumn[],
  [side, other]: string[],
): Promise<RowExample[]> {
  const rows = await rowsOf(
    database,
    `select line, ${key.map(({ field }) => field).join()} from ${side} where place in
       (select ${side}_place from pairs where ${other}_place is null order by 1 limit ${MAX_EXAMPLES})
     order by place`,
  );
  return rows.map(([line, ...values]) => ({ key: keyOf(key, values), line: Number(line) }));
}

async function changedCells(
  database: DuckDBConnection,
  key: SharedColumn[],
  compared: SharedColumn[],
): Promise<CellExample[]> {
  const places = await rowsOf(
    database,
    `select old_place, new_place from pairs where is_changed order by new_place limit ${MAX_EXAMPLES}`,
  );
  if (places.length === 0) return [];
  const fields = [...compared, ...key].map(({ field }) => field).join();
  const read = async (side: string, at: number): Promise<DuckDBValue[][]> => {
    const wanted = places.map((pair) => pair[at]);
    const sql = `select place, line, ${fields} from ${side} where place in (${wanted.join()})`;
    const rows = new Map((await rowsOf(database, sql)).map(([place, ...row]) => [place, row]));
    return wanted.map((place) => rows.get(place) ?? []);
  };
  const [olds, news] = [await read('old', 0), await read('new', 1)];
  const cellsOfRow = Math.max(MAX_CELLS_OF_ROW, Math.floor(MAX_EXAMPLES / places.length));
  const examples = news.flatMap(([newLine, ...now], row) => {
    const [oldLine, ...old] = olds[row];
    const cells = compared.map((column, at) => ({
      key: keyOf(key, now.slice(compared.length)),
      column: column.name,
      old: cellOf(column, old[at]),
      new: cellOf(column, now[at]),
      oldLine: Number(oldLine),
      newLine: Number(newLine),
    }));
    return cells.filter((cell) => cell.old !== cell.new).slice(0, cellsOfRow);
  });
  return examples.slice(0, MAX_EXAMPLES);
}

export async function describePairs(
  database: DuckDBConnection,
  { columns: key, repeated }: MatchingKey,
  compared: SharedColumn[],
  notCompared: RowChanges['notCompared'],
): Promise<RowChanges> {
  const [added, removed, changed, unchanged] = await countsOf(
    database,
    `select count(*) - count(old_place), count(*) - count(new_place),
       count(*) filter (is_changed), count(*) filter (not is_changed) from pairs`,
  );
  const counts = compared.map((column) => `sum((${differs(column)})::INTEGER)`).join();
  const byColumn =
    changed > 0 ? await countsOf(database, `select ${counts} from ${CHANGED_ROWS}`) : [];
  return {
    key: key.map(({ name }) => name),
    ...{ added, removed, changed, unchanged, repeated },
    columns: byColumn.flatMap((count, at) =>
      count > 0 ? [{ column: compared[at].name, changed: count }] : [],
    ),
    notCompared,
    examples: {
      added: await rowsAlone(database, key, ['new', 'old']),
      removed: await rowsAlone(database, key, ['old', 'new']),
      changed: await changedCells(database, key, compared),
    },
  };
}
