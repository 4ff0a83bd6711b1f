// A database in which a user's own SQL can read the datasets. It runs with that user's rights.
import { availableParallelism, totalmem } from 'node:os';
import { withScratch, type Storage } from '@csvmill/pipeline';
import { UsageError } from '@csvmill/settings';
import type { DuckDBConnection } from '@duckdb/node-api';
import { withDuckDb } from '../duckdb.js';
import { withDatasetScratch } from '../local-files.js';
import { explainError } from './explain-error.js';
import { createViews, listDatasets } from './views.js';

/** Leaves room for a service on the same machine. What does not fit goes to the scratch folder. */
const MEMORY_SHARE = 0.5;
/** DuckDB forgets an interruption that comes between two statements, so it is repeated this often. */
const INTERRUPT_MILLISECONDS = 50;
const NO_STATEMENT = /^(?:[\s;]|--[^\n]*(?:\n|$)|\/\*(?:(?!\*\/).)*\*\/)*$/s;

/** Somebody is waiting for a query, so it may use more of the machine than a merge does. */
function resources(): Record<string, string> {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return {
    threads: String(availableParallelism()),
    memory_limit: `${Math.round(MEMORY_SHARE * bytes)}B`,
  };
}

async function interruptibly<Outcome>(
  database: DuckDBConnection,
  signal: AbortSignal | undefined,
  work: () => Promise<Outcome>,
): Promise<Outcome> {
  signal?.throwIfAborted();
  let timer: NodeJS.Timeout | undefined;
  const interrupt = (): void => {
    database.interrupt();
    timer = setTimeout(interrupt, INTERRUPT_MILLISECONDS);
  };
  signal?.addEventListener('abort', interrupt);
  try {
    return await work();
  } finally {
    signal?.removeEventListener('abort', interrupt);
    clearTimeout(timer);
  }
}

/** `work` runs `sql`, and may use the scratch folder. Each dataset is as it stood at one moment. */
export async function withDatasets<Outcome>(
  { out, sql, signal }: { out: Storage; sql: string; signal?: AbortSignal },
  work: (database: DuckDBConnection, scratch: string) => Promise<Outcome>,
): Promise<Outcome> {
  if (NO_STATEMENT.test(sql)) throw new UsageError('The SQL is empty. Try "show tables".');
  const names = await listDatasets(out);
  const query = (scratch: string): Promise<Outcome> =>
    withDuckDb(
      scratch,
      async (database) => {
        await createViews(database, sql, { out, names, scratch });
        return interruptibly(database, signal, () => work(database, scratch));
      },
      resources(),
    );
  try {
    // A wrong `--out` must not be created.
    return await (names.length > 0 ? withDatasetScratch(out, query) : withScratch(query));
  } catch (error) {
    signal?.throwIfAborted();
    throw explainError(error, names, out.location);
  }
}
