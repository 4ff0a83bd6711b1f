// Gives SQL a view for each dataset that it can mean. The other datasets are not fetched.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Storage } from '@csvmill/pipeline';
import type { DuckDBConnection } from '@duckdb/node-api';
import { DATASET_FILE, folderOf, type Dataset } from '../dataset.js';
import { SQL_TYPES, sqlName, sqlParquet, sqlText } from '../duckdb.js';
import { listNames } from '../names.js';
import { takeSnapshot, type Wanted } from '../snapshot.js';

/** The words by which SQL asks which tables and columns there are. */
const CATALOGUE_WORD = /^(show|pragma|information_schema|(duckdb|pragma|sqlite|pg)_.*)$/;

/** In order. A folder is looked into, as a copy of it may lack the hidden records of the names. */
export async function listDatasets(out: Storage): Promise<string[]> {
  const names = out.folder
    ? await readdir(join(out.folder, folderOf(''))).catch((error: NodeJS.ErrnoException) =>
        error.code === 'ENOENT' || error.code === 'ENOTDIR' ? [] : Promise.reject(error),
      )
    : await listNames(out);
  const files = await Promise.all(
    names.map((name) => out.stat(`${folderOf(name)}/${DATASET_FILE}`)),
  );
  return names.filter((_, at) => files[at]).sort();
}

function columnsOf({ columns }: Dataset): string {
  const nulls = columns.map(({ name, type }) => `null::${SQL_TYPES[type]} as ${sqlName(name)}`);
  return `(select ${nulls.join()})`;
}

/**
 * Goes by the words of the SQL, in strings and comments too: DuckDB's `getTableNames` misses the tables
 * of `join … using`, of `pivot`, and of several statements.
 */
export async function createViews(
  database: DuckDBConnection,
  sql: string,
  { out, names, scratch }: { out: Storage; names: string[]; scratch: string },
): Promise<void> {
  const words = new Set(sql.toLowerCase().match(/[\p{L}\p{M}\d_]+/gu));
  const listsAll = [...words].some((word) => CATALOGUE_WORD.test(word));
  for (const name of names) {
    const views = { data: name, revisions: `${name}_revisions` };
    // A dataset that has such a name itself keeps it.
    const hasRevisions = !names.includes(views.revisions);
    const kinds = hasRevisions ? (['data', 'revisions'] as const) : (['data'] as const);
    const named = kinds.filter((kind) => words.has(views[kind]));
    if (named.length === 0 && !listsAll) continue;
    // The first part's revisions show their columns, and dataset.json shows those of the data.
    const isWanted: Wanted = (kind, part) =>
      named.includes(kind) || (listsAll && kind === 'revisions' && part.from === null);
    const snapshot = await takeSnapshot(out, name, scratch, isWanted);
    if (!snapshot) continue;
    for (const kind of listsAll ? kinds : named) {
      const paths = [...snapshot[kind].values()];
      const source = paths.length > 0 ? sqlParquet(paths) : columnsOf(snapshot.dataset);
      // A view that is only there to be listed must not pass for an empty table.
      const refusal = sqlText(`Write the name ${views[kind]} out in the SQL to read its rows.`);
      const filter = named.includes(kind) ? '' : ` where error(${refusal})`;
      await database.run(`create view ${sqlName(views[kind])} as from ${source}${filter}`);
    }
  }
}
