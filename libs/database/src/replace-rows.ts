// Carries out a plan, within the caller's transaction.
import { randomBytes } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { sqlName, withDuckDb, type Snapshot } from '@csvmill/datasets';
import type { Connection } from './connection.js';
import type { Plan } from './plan-load.js';
import { indexedExpressionOf, sortColumnOf } from './positions.js';
import { columnsOf, shapeTable } from './shape-table.js';
import { INDEX_PREFIX, type Table } from './table.js';
import { hasMovedRows, writeRows } from './write-rows.js';

/** A COPY that is slower than a poor uplink comes from a frozen worker, and the server must free the table. */
const COPY_LIMIT = { milliseconds: 120_000, bytesPerMillisecond: 50, max: 2 ** 31 - 1 };

export interface Change {
  connection: Connection;
  table: Table;
  snapshot: Snapshot;
  plan: Plan;
  scratch: string;
}

export interface Replaced {
  /** How many the table has now. */
  rows: number;
  copiedRows: number;
  hasMovedRows: boolean;
}

/** Gives the number of rows that are left. */
async function deleteRows({ connection, table, snapshot, plan }: Change): Promise<number> {
  if (plan.deletions) {
    let rows = table.loaded?.rows ?? 0;
    for (const condition of plan.deletions) {
      rows -= await connection.run(`delete from only ${table.sql} where ${condition}`);
    }
    return rows;
  }
  const statements = shapeTable(table, snapshot.dataset);
  // Unlike truncating, deleting lets readers go on with the old rows.
  if (statements.length === 0) statements.push(`delete from only ${table.sql}`);
  for (const statement of statements) await connection.run(statement);
  return 0;
}

async function copyFile({ connection, table, snapshot }: Change, path: string): Promise<number> {
  const { milliseconds, bytesPerMillisecond, max } = COPY_LIMIT;
  const limit = milliseconds + Math.ceil((await stat(path)).size / bytesPerMillisecond);
  const columns = columnsOf(snapshot.dataset).map(([name]) => sqlName(name));
  await connection.run(`set local statement_timeout = ${Math.min(limit, max)}`);
  const sql = `copy ${table.sql} (${columns.join()}) from stdin (format csv, encoding 'UTF8')`;
  const rows = await connection.copy(sql, path);
  await connection.run('set local statement_timeout = 0');
  return rows;
}

export async function replaceRows(change: Change): Promise<Replaced> {
  const { connection, table, snapshot, plan, scratch } = change;
  const { dataset } = snapshot;
  // Another layout may be sorted by another column, or by another type.
  const keepsIndex = table.index !== undefined && table.loaded?.layout === dataset.layout;
  if (table.index && !keepsIndex) await connection.run(`drop index ${table.index}`);
  const left = await deleteRows(change);
  const copied = { copiedRows: 0, hasMovedRows: false };
  await withDuckDb(scratch, async (duckDb) => {
    const csvPath = join(scratch, 'rows.csv');
    for (const { part, span } of plan.copies) {
      const path = snapshot.data.get(part.name) as string;
      await writeRows(duckDb, dataset, { path, span }, csvPath);
      copied.copiedRows += await copyFile(change, csvPath);
      copied.hasMovedRows ||= await hasMovedRows(duckDb, dataset, path);
    }
  });
  if (!keepsIndex) {
    // A table that a user has renamed keeps its index, so the name cannot come from the table's.
    const name = INDEX_PREFIX + randomBytes(8).toString('hex');
    const expression = indexedExpressionOf(sortColumnOf(dataset));
    await connection.run(`create index ${name} on ${table.sql} (${expression})`);
    await connection.run(`analyze ${table.sql}`);
  }
  return { ...copied, rows: left + copied.copiedRows };
}
