import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { readRows, toCsv, toJson, writeResult } from '@csvmill/datasets';
import { removeScratch, watchScratch } from '@csvmill/pipeline';
import { UsageError, type Settings } from '@csvmill/settings';
import { queryText } from '../terminal/query-text.js';
import { INTERRUPTED } from './interruption.js';
import { withQuery, writeQuery } from './query-datasets.js';

export interface QueryFlags {
  format?: 'table' | 'csv' | 'json' | 'parquet';
  to?: string;
}

const TEXT_FORMATS = { table: queryText, csv: toCsv, json: toJson };

/**
 * Makes an early exit, by a signal or a closed pipe, remove the scratch folders. The signal that it
 * returns stops DuckDB, whose threads Node would otherwise wait for.
 */
function tidyAtExit(): AbortSignal {
  const exiting = new AbortController();
  const scratch = new Set<string>();
  watchScratch((path, exists) => (exists ? scratch.add(path) : scratch.delete(path)));
  process.once('exit', () => {
    exiting.abort();
    scratch.forEach(removeScratch);
  });
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => process.exit(INTERRUPTED));
  return exiting.signal;
}

async function print(pieces: AsyncIterable<string | Uint8Array>): Promise<void> {
  for await (const piece of pieces) {
    await new Promise((written) => process.stdout.write(piece, written));
  }
}

export async function printQuery(
  sql: string,
  settings: Settings,
  flags: QueryFlags,
): Promise<void> {
  const query = { sql, settings, signal: tidyAtExit() };
  if (flags.to !== undefined) return writeQuery(query, flags.to, flags.format);
  const { format = 'table' } = flags;
  const { formulaGuard } = settings;
  if (format === 'parquet' && process.stdout.isTTY) {
    throw new UsageError('Parquet is not for a terminal. Add --to FILE, or redirect the output.');
  }
  await withQuery(query, async (database, scratch) => {
    if (format !== 'parquet') {
      return readRows(database, sql, (result) => print(TEXT_FORMATS[format](result, formulaGuard)));
    }
    const path = join(scratch, 'result.parquet');
    await writeResult(database, sql, { path, format, formulaGuard });
    await print(createReadStream(path));
  });
}
