import { writeFile } from 'node:fs/promises';
import type { DuckDBConnection } from '@duckdb/node-api';
import { readRows } from './read-rows.js';
import { toCsv } from './to-csv.js';
import { toJson } from './to-json.js';
import { toParquet } from './to-parquet.js';

export interface ResultFile {
  path: string;
  format: 'csv' | 'json' | 'parquet';
  /** For CSV. */
  formulaGuard: boolean;
  /** For Parquet. */
  metadata?: Record<string, string>;
}

export function writeResult(
  database: DuckDBConnection,
  sql: string,
  { path, format, formulaGuard, metadata }: ResultFile,
): Promise<void> {
  if (format === 'parquet') return toParquet(database, sql, path, metadata);
  return readRows(database, sql, (result) =>
    writeFile(path, format === 'csv' ? toCsv(result, formulaGuard) : toJson(result)),
  );
}
