import { UsageError } from '@csvmill/settings';
import type { DuckDBConnection } from '@duckdb/node-api';
import { SQL_TYPES, sqlName, sqlText } from '../duckdb.js';

/** Any sum of integers has this type, which DuckDB would write as a double. It may be nested. */
const HUGE_INTEGER = /\bU?HUGEINT(?=[,)[]|$)/g;

async function selectionOf(database: DuckDBConnection, query: string): Promise<string> {
  const described = await database.runAndReadAll(`describe from ${query}`);
  const columns = (described.getRows() as string[][]).map(([name, type]) => {
    const exact = type.replace(HUGE_INTEGER, SQL_TYPES.int128);
    return exact === type ? sqlName(name) : `${sqlName(name)}::${exact} as ${sqlName(name)}`;
  });
  return columns.join();
}

/** `metadata` goes into the file's footer. */
export async function toParquet(
  database: DuckDBConnection,
  sql: string,
  path: string,
  metadata: Record<string, string> = {},
): Promise<void> {
  // The SQL is checked as it was given, so that an error quotes none of ours.
  const statements = await database.extractStatements(sql);
  if (statements.count === 1) (await statements.prepare(0)).destroySync();
  const query = `(${sql.replace(/[;\s]+$/, '')}\n)`;
  await database.extractStatements(`from ${query}`).catch(() => {
    throw new UsageError(
      'Parquet takes a single SELECT, with nothing after it. Join the steps by WITH, or choose another format.',
    );
  });
  const pairs = Object.entries(metadata).map((pair) => pair.map(sqlText).join(':'));
  const footer = pairs.length > 0 ? `, kv_metadata {${pairs.join()}}` : '';
  const selection = await selectionOf(database, query);
  await database.run(
    `copy (select ${selection} from ${query}) to ${sqlText(path)} (format parquet${footer})`,
  );
}
