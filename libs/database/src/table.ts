// What the database has under a dataset's name.
//
// A table that csvmill made has a constraint that is always true, and whose comment records what has been loaded. So the
// record is committed, dumped, restored and dropped together with the rows, and csvmill needs no table of its own.
import { sqlName } from '@csvmill/datasets';
import { LastingError } from '@csvmill/destinations';
import pg from 'pg';
import type { Connection } from './connection.js';

export const INDEX_PREFIX = '_csvmill_';
/** Counting so many rows takes a few milliseconds. Of a larger table, it is only known that it has at least these. */
const MAX_COUNTED_ROWS = 100_000;

export interface Owner {
  service: string;
  feed: string;
}

/** Every user of the database can read it, so it holds no cell values. */
export interface Loaded extends Owner {
  format: 1;
  /** New with each load. */
  id: string;
  revision: string;
  layout: string;
  rows: number;
  /** The types of the columns that csvmill made, by their names in the table. */
  columns: [name: string, type: string][];
  /** The digest of each part's data, by the digest of its range. Empty if a row cannot be found by its position. */
  parts: Record<string, string>;
}

export interface Table {
  name: string;
  /** With its schema, and quoted. */
  sql: string;
  exists: boolean;
  /** The types of all its columns, by name. */
  columns: Map<string, string>;
  /** Of the index that csvmill made: with its schema, and quoted. */
  index?: string;
  /** Absent for a new table, and one that was handed over. */
  loaded?: Loaded;
  /** It still has the columns that were loaded, and as many rows. */
  isIntact: boolean;
}

export const markOf = (name: string): string => `csvmill_${name}`;

const commentOn = ({ name, sql }: Pick<Table, 'name' | 'sql'>): string =>
  `comment on constraint ${sqlName(markOf(name))} on ${sql}`;

interface Found {
  schema: string | null;
  encoding: string;
  exists: boolean;
  isMarked: boolean;
  comment: string | null;
  columns: [string, string][] | null;
  index: string | null;
}

const FIND = `
select current_schema() as schema, current_setting('server_encoding') as encoding,
  t.oid is not null as exists, mark.oid is not null as "isMarked",
  obj_description(mark.oid, 'pg_constraint') as comment,
  (select json_agg(json_build_array(attname, format_type(atttypid, atttypmod))) from pg_attribute
    where attrelid = t.oid and attnum > 0 and not attisdropped) as columns,
  (select min(relname::text) from pg_index join pg_class on oid = indexrelid
    where indrelid = t.oid and starts_with(relname, '${INDEX_PREFIX}')) as index
from (select) as one
left join pg_namespace n on nspname = current_schema()
left join pg_class t on t.relnamespace = n.oid and t.relname = $1
left join pg_constraint mark on mark.conrelid = t.oid and mark.conname = $2`;

function parseRecord(comment: string): Partial<Loaded> {
  try {
    return (JSON.parse(comment) as Partial<Loaded> | null) ?? {};
  } catch {
    return {};
  }
}

function ownRecord(comment: string, table: Pick<Table, 'name' | 'sql'>, owner: Owner): Loaded {
  const loaded = parseRecord(comment);
  if ((loaded.format ?? 1) !== 1) {
    throw new LastingError(
      `The table ${table.sql} was loaded by a later csvmill. Upgrade this one.`,
    );
  }
  if (loaded.service === owner.service && loaded.feed === owner.feed) return loaded as Loaded;
  const other = loaded.service === owner.service ? `the feed ${loaded.feed}` : 'other results';
  throw new LastingError(
    `The table ${table.sql} is loaded from ${other}, so it is left alone. Use another schema or database, or hand the table over with: ${commentOn(table)} is null`,
  );
}

async function hasRows(connection: Connection, sql: string, rows: number): Promise<boolean> {
  const [{ count }] = await connection.query<{ count: number }>(
    `select count(*)::int from (select from only ${sql} limit ${MAX_COUNTED_ROWS}) as counted`,
  );
  return count === Math.min(rows, MAX_COUNTED_ROWS);
}

/** Throws a `LastingError` if the name is taken by anything that is not the owner's. */
export async function readTable(
  connection: Connection,
  name: string,
  owner: Owner,
): Promise<Table> {
  const [found] = await connection.query<Found>(FIND, [name, markOf(name)]);
  if (found.encoding !== 'UTF8') {
    throw new LastingError(
      `The database has the encoding ${found.encoding}, which cannot hold all text. Use one that was created with UTF8.`,
    );
  }
  if (found.schema === null) {
    throw new LastingError(
      "No schema of the user's search_path exists and may be used. Create one, or grant its use.",
    );
  }
  const sql = `${sqlName(found.schema)}.${sqlName(name)}`;
  if (found.exists && !found.isMarked) {
    throw new LastingError(
      `${sql} was not made by csvmill, so it is left alone. Rename it, or use another schema or database.`,
    );
  }
  const loaded = found.comment ? ownRecord(found.comment, { name, sql }, owner) : undefined;
  const columns = new Map(found.columns);
  const isIntact =
    loaded !== undefined &&
    loaded.columns.every(([column, type]) => columns.get(column) === type) &&
    (await hasRows(connection, sql, loaded.rows));
  const index = found.index ? `${sqlName(found.schema)}.${sqlName(found.index)}` : undefined;
  return { name, sql, exists: found.exists, columns, index, loaded, isIntact };
}

export function isCurrent({ isIntact, loaded }: Table, revision: string): boolean {
  return isIntact && loaded?.revision === revision;
}

export async function recordLoad(
  connection: Connection,
  table: Table,
  loaded: Loaded,
): Promise<void> {
  await connection.run(`${commentOn(table)} is ${pg.escapeLiteral(JSON.stringify(loaded))}`);
}
