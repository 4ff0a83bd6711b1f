// Adds the changes of rows to what `compare` finds in the sketches of two tables.
import { join } from 'node:path';
import { loadParquetEncoder, withScratch } from '@csvmill/pipeline';
import type { FileDrift, Profile } from '@csvmill/pipeline';
import { loadDuckDb, withDuckDb } from '../duckdb.js';
import { compareRows, type RowSettings } from './compare-rows.js';
import { writeRows, type KeptRows } from './kept-rows.js';

/** It stands for its table, and has the names of the columns as they may be shown. */
interface Sketch {
  columns: { name: string }[];
}

export interface RowComparison {
  /** To be called with each table that is sketched. Absent where rows cannot be compared. */
  keepRows?: (sketch: Sketch, stored: { folder: string; table: Profile }) => void;
  addRowChanges: (drift: FileDrift, old: Sketch, now: Sketch) => Promise<FileDrift>;
}

export async function withRowComparison<Result>(
  settings: RowSettings,
  work: (comparison: RowComparison) => Promise<Result>,
): Promise<Result> {
  try {
    await loadDuckDb();
  } catch (error) {
    const rowsNotCompared = (error as Error).message.replace(/^Datasets need/, 'That needs');
    return work({ addRowChanges: (drift) => Promise.resolve({ ...drift, rowsNotCompared }) });
  }
  const encoder = await loadParquetEncoder();
  return withScratch((scratch) => {
    const tables = new Map<Sketch, KeptRows>();
    let files = 0;
    return work({
      keepRows(sketch, stored) {
        if (stored.table.rows === 0) return;
        const names = sketch.columns.map(({ name }) => name);
        tables.set(sketch, writeRows(stored, names, join(scratch, `${files++}.parquet`), encoder));
      },
      async addRowChanges(drift, before, after) {
        const [old, now] = [tables.get(before), tables.get(after)];
        if (!old || !now) return { ...drift, rowsNotCompared: 'One delivery has none.' };
        const found = await withDuckDb(scratch, (database) =>
          compareRows(database, { old, now }, settings),
        ).catch((error: Error) => {
          if (!/^(Out of Memory|IO) Error/.test(error.message)) throw error;
          return { rowsNotCompared: `DuckDB failed: ${error.message.split('\n')[0]}` };
        });
        if ('rowsNotCompared' in found) return { ...drift, ...found };
        const changes = [...drift.changes, ...found.changes];
        const drifted = [...new Set(changes.map(({ column }) => column))];
        const notes = [...drift.notes, ...found.notes];
        return { ...drift, drifted, changes, notes, rows: found.rows };
      },
    });
  });
}
