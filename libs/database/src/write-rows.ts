// Writes rows of a part as the CSV that PostgreSQL's COPY reads. DuckDB streams them, so no row becomes an object.
import type { DuckDBConnection } from '@duckdb/node-api';
import { sqlName, sqlOfPosition, sqlParquet, sqlPositionOf, sqlText } from '@csvmill/datasets';
import type { Dataset, DatasetColumn, Span } from '@csvmill/datasets';
import { EARLIEST_MICROSECONDS, sortColumnOf } from './positions.js';

function cellOf({ name, type }: DatasetColumn): string {
  const column = sqlName(name);
  // PostgreSQL's text cannot hold NUL.
  if (type === 'text') return `replace(${column}, chr(0), '\uFFFD')`;
  if (type !== 'datetime') return column;
  // Without a zone it is printed many times faster. The load's session is in UTC.
  return `case when not isfinite(${column}) then ${column}::timestamp
    when epoch_us(${column}) < ${EARLIEST_MICROSECONDS} then timestamp '-infinity'
    else make_timestamp(epoch_us(${column})) end`;
}

/** Every value is quoted and no null is, which tells empty text from null. */
export async function writeRows(
  duckDb: DuckDBConnection,
  dataset: Dataset,
  { path, span }: { path: string; span?: Span },
  csvPath: string,
): Promise<void> {
  const cells = dataset.columns.map((column, index) => `${cellOf(column)} as c${index}`);
  const { name, type } = sortColumnOf(dataset);
  const ends = span?.map(sqlOfPosition).join(' and ');
  const within = ends ? `${sqlPositionOf(sqlName(name), type)} between ${ends}` : 'true';
  await duckDb.run(
    `copy (select ${cells.join()} from (from ${sqlParquet([path])} where ${within}))
     to ${sqlText(csvPath)} (format csv, header false, force_quote *)`,
  );
}

/** Whether a row sorts differently in the table, because a NUL of its position is replaced there. */
export async function hasMovedRows(
  duckDb: DuckDBConnection,
  dataset: Dataset,
  path: string,
): Promise<boolean> {
  const { name, type } = sortColumnOf(dataset);
  if (type !== 'text') return false;
  const sql = `select 1 from ${sqlParquet([path])} where contains(${sqlName(name)}, chr(0)) limit 1`;
  return (await duckDb.runAndReadAll(sql)).currentRowCount > 0;
}
