// Makes a table equal to its dataset, in one transaction. All that it goes by is in the database and the dataset's folder,
// so it may be run at any time, by any number of processes, and may die at any point.
import { createHash, randomUUID } from 'node:crypto';
import { readDataset, takeSnapshot, withDatasetScratch } from '@csvmill/datasets';
import type { Dataset, Snapshot } from '@csvmill/datasets';
import { LastingError } from '@csvmill/destinations';
import type { Storage } from '@csvmill/pipeline';
import { Connection, type Server } from './connection.js';
import { partsOf, planLoad, type Plan } from './plan-load.js';
import { replaceRows, type Change } from './replace-rows.js';
import { serviceIdOf } from './service-id.js';
import { columnsOf } from './shape-table.js';
import { isCurrent, readTable, recordLoad, type Owner, type Table } from './table.js';

const TRANSACTION_SETTINGS = `
  set local timezone = 'UTC';
  set local statement_timeout = 0;
  -- Far longer than writing a part's rows takes. After it, a frozen or lost worker holds the table no more.
  set local idle_in_transaction_session_timeout = '5min';
  set local lock_timeout = 0`;
/** New readers queue behind a change of columns that waits for an old one, so it soon gives up. */
const LOCK_TIMEOUT = '5s';

export interface Load {
  /** With its schema, and quoted. */
  table: string;
  revision: string;
  rows: number;
  copiedRows: number;
}

async function planAndFetch(
  out: Storage,
  table: Table,
  scratch: string,
): Promise<{ snapshot: Snapshot; plan: Plan } | undefined> {
  const wanted = new WeakMap<Dataset, Set<string>>();
  const snapshot = await takeSnapshot(out, table.name, scratch, (kind, part, dataset) => {
    if (!wanted.has(dataset)) {
      wanted.set(dataset, new Set(planLoad(table, dataset).copies.map(({ part }) => part.name)));
    }
    return kind === 'data' && wanted.get(dataset)?.has(part.name) === true;
  });
  return snapshot && { snapshot, plan: planLoad(table, snapshot.dataset) };
}

/** Waits for any other load of the table. */
async function beginAlone(connection: Connection, name: string): Promise<void> {
  await connection.begin();
  await connection.run(TRANSACTION_SETTINGS);
  const lock = createHash('sha256').update(`csvmill ${name}`).digest().readBigInt64BE();
  await connection.query('select pg_advisory_xact_lock($1)', [String(lock)]);
  await connection.run(`set local lock_timeout = '${LOCK_TIMEOUT}'`);
}

/** `overtaken`: the table has changed since it was read. `miscounted`: it would not have the dataset's rows. */
async function tryChange(change: Change, owner: Owner): Promise<Load | 'overtaken' | 'miscounted'> {
  const { connection, plan } = change;
  const { dataset } = change.snapshot;
  const { revision, layout, rows } = dataset;
  await beginAlone(connection, dataset.name);
  // The snapshot was taken after the table was read. So unless there has been a load since, it is no older than the table.
  const table = await readTable(connection, dataset.name, owner);
  if (table.loaded?.id !== change.table.loaded?.id) return 'overtaken';
  if (plan.deletions && !table.isIntact) return 'overtaken';
  const replaced = await replaceRows({ ...change, table });
  if (replaced.rows !== rows) return 'miscounted';
  const parts = replaced.hasMovedRows ? {} : partsOf(dataset);
  const record = { revision, layout, rows, columns: columnsOf(dataset), parts };
  await recordLoad(connection, table, { format: 1, id: randomUUID(), ...owner, ...record });
  await connection.run('commit');
  return { table: table.sql, revision, rows, copiedRows: replaced.copiedRows };
}

/** Undefined if there is no such dataset. A `LastingError` needs a person, and any other may pass. */
export async function loadDataset(
  server: Server,
  out: Storage,
  name: string,
): Promise<Load | undefined> {
  const service = await serviceIdOf(out);
  return Connection.use(server, async (connection) => {
    for (let isMiscounted = false; ;) {
      const dataset = await readDataset(out, name);
      if (!dataset) return undefined;
      const { feed, revision, rows } = dataset;
      await beginAlone(connection, name);
      const table = await readTable(connection, name, { service, feed });
      // Fetching the parts may take longer than a transaction may be idle.
      await connection.rollBack();
      if (isCurrent(table, revision)) return { table: table.sql, revision, rows, copiedRows: 0 };
      // Somebody has added or deleted rows, so all are replaced.
      if (isMiscounted) table.isIntact = false;
      const outcome = await withDatasetScratch(out, async (scratch) => {
        const fetched = await planAndFetch(out, table, scratch);
        return fetched && tryChange({ connection, table, scratch, ...fetched }, { service, feed });
      });
      if (typeof outcome !== 'string') return outcome;
      await connection.rollBack();
      if (outcome === 'miscounted' && isMiscounted) {
        throw new LastingError(
          `The table ${table.sql} does not take all rows of the dataset. Drop any trigger that skips rows.`,
        );
      }
      isMiscounted ||= outcome === 'miscounted';
    }
  });
}
