// The library's way to do what `query` does.
import { lstatSync, renameSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { readRows, rowOf, withDatasets, writeResult } from '@csvmill/datasets';
import type { QueryColumn, QueryRow, ResultFile } from '@csvmill/datasets';
import { checkBucket, openStorage, withScratch } from '@csvmill/pipeline';
import { checkSettings, isBucketUrl, UsageError } from '@csvmill/settings';
import type { Settings, SettingsInput } from '@csvmill/settings';
import { DEFAULT_OUT } from '../default-out.js';

const FILE_FORMATS = ['csv', 'json', 'parquet'] as const;

export interface QueryOptions extends SettingsInput {
  /** Takes the rows a batch at a time, in place of `rows`. The query waits for its promise. */
  onRows?: (rows: QueryRow[]) => void | Promise<void>;
  signal?: AbortSignal;
}

export interface ExportOptions extends Omit<SettingsInput, 'format'> {
  /** By default, the file's extension. */
  format?: (typeof FILE_FORMATS)[number];
  signal?: AbortSignal;
}

export interface Query {
  sql: string;
  settings: Settings;
  signal?: AbortSignal;
}

/** Gives `work` a database with the views that the query needs. */
export async function withQuery<Outcome>(
  { sql, settings, signal }: Query,
  work: Parameters<typeof withDatasets<Outcome>>[1],
): Promise<Outcome> {
  const out = await openStorage(settings.out ?? DEFAULT_OUT, settings);
  try {
    await checkBucket(out, 'read');
    return await withDatasets({ out, sql, signal }, work);
  } finally {
    out.close();
  }
}

/** The file appears once it is whole. A query that fails leaves an earlier one as it was. */
export async function writeQuery(query: Query, path: string, given?: string): Promise<void> {
  const format = FILE_FORMATS.find(
    (one) => one === (given ?? extname(path).slice(1).toLowerCase()),
  );
  if (!format) {
    throw new UsageError(
      `Give ${path} one of the formats ${FILE_FORMATS.join(', ')}, by its extension or by name.`,
    );
  }
  if (isBucketUrl(path) || lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new UsageError(
      `${path} is not a plain file on this host. Name one that is, or a new one.`,
    );
  }
  const { sql, settings } = query;
  await withScratch(async (scratch) => {
    const { formulaGuard } = settings;
    const draft: ResultFile = { path: join(scratch, 'draft'), format, formulaGuard };
    await withQuery(query, (database) => writeResult(database, sql, draft));
    renameSync(draft.path, path);
  }, resolve(path));
}

/**
 * Runs DuckDB's SQL on the datasets under `out`. SQL can read and write any file that this process can,
 * so never pass on a stranger's. Throws a `UsageError` for SQL that is wrong.
 */
export async function queryDatasets(
  sql: string,
  options: QueryOptions = {},
): Promise<{ columns: QueryColumn[]; rows: QueryRow[] }> {
  const { onRows, signal, ...given } = options;
  return withQuery({ sql, settings: checkSettings(given), signal }, (database) =>
    readRows(database, sql, async ({ columns, batches }) => {
      const rows: QueryRow[] = [];
      for await (const values of batches) {
        signal?.throwIfAborted();
        const batch = values.map((row) => rowOf(columns, row));
        if (onRows) await onRows(batch);
        else rows.push(...batch);
      }
      return { columns, rows };
    }),
  );
}

/** Like `queryDatasets`, but writes the result to a file. */
export async function exportQuery(
  sql: string,
  path: string,
  options: ExportOptions = {},
): Promise<void> {
  const { format, signal, ...given } = options;
  return writeQuery({ sql, settings: checkSettings(given), signal }, path, format);
}
