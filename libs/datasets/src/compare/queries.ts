// The pieces of SQL that the steps of a comparison share. `o` is an old row, and `n` a new one.
import type { DuckDBConnection, DuckDBValue } from '@duckdb/node-api';

type Field = { field: string };

/** A missing cell equals a missing cell, so that a row with a gap in its key is matched too. */
export const sameKey = (key: Field[]): string =>
  key.map(({ field }) => `o.${field} is not distinct from n.${field}`).join(' and ');

export const differs = ({ field }: Field): string => `o.${field} is distinct from n.${field}`;

export async function rowsOf(database: DuckDBConnection, sql: string): Promise<DuckDBValue[][]> {
  return (await database.runAndReadAll(sql)).getRows();
}

/** The one row of a query that counts. */
export async function countsOf(database: DuckDBConnection, sql: string): Promise<number[]> {
  return (await rowsOf(database, sql))[0].map(Number);
}
