// Writes a dataset from SQL, with values and parts that deliveries would seldom give.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDataset, SQL_TYPES, withDuckDb } from '@csvmill/datasets';
import { sqlName, sqlOfPosition, sqlPositionOf, sqlText } from '@csvmill/datasets';
import type { DatasetType, Position, Span } from '@csvmill/datasets';
import { openStorage } from '@csvmill/pipeline';
import { temporaryFolder } from '../support/folder.js';

export interface Content {
  /** It is sorted by the first. */
  columns: [name: string, type: DatasetType, ...formerNames: string[]][];
  /** DuckDB's SQL. */
  rows: string;
  /** Where the parts after the first begin. */
  froms?: Position[];
  /** Within which rows differ from those before. */
  span?: Span;
  feed?: string;
}

const sha256 = (content: string | Buffer) => createHash('sha256').update(content).digest('hex');

export async function madeDataset(name = 'readings') {
  const results = temporaryFolder();
  const out = await openStorage(results, {});
  const folder = join(results, 'datasets', name);

  async function write({ columns, rows, froms = [], span, feed = `${name}-*.csv` }: Content) {
    // New files, since a snapshot links to the old ones.
    rmSync(join(folder, 'data'), { recursive: true, force: true });
    mkdirSync(join(folder, 'data'), { recursive: true });
    const before = await readDataset(out, name);
    const [sortedBy, type] = columns[0];
    const place = sqlPositionOf(sqlName(sortedBy), type);
    const parts = await withDuckDb(results, async (duckDb) => {
      const typed = columns.map(([column, type]) => `${sqlName(column)} ${SQL_TYPES[type]}`);
      await duckDb.run(`create table made (${typed.join()}); insert into made ${rows}`);
      const made = [];
      for (const [at, from] of [null, ...froms].entries()) {
        const path = join(folder, 'data', `part-${at}.parquet`);
        const low = from === null ? 'true' : `${place} >= ${sqlOfPosition(from)}`;
        const high = at === froms.length ? 'true' : `${place} < ${sqlOfPosition(froms[at])}`;
        const sql = `copy (from made where ${low} and ${high} order by all) to ${sqlText(path)}`;
        const { rowsChanged } = await duckDb.run(sql);
        const data = { sha256: sha256(readFileSync(path)), version: '' };
        const changed = span && { since: before?.parts[at].data.sha256, span };
        made.push({ name: `part-${at}.parquet`, from, rows: rowsChanged, data, changed });
      }
      return made;
    });
    const dataset = {
      ...{ format: 1, name, feed, sortedBy, parts },
      revision: sha256(JSON.stringify(parts.map(({ data }) => data))),
      layout: sha256(JSON.stringify(columns)),
      rows: parts.reduce((sum, { rows }) => sum + rows, 0),
      columns: columns.map(([name, type, ...formerNames]) => ({ name, type, formerNames })),
    };
    writeFileSync(join(folder, 'dataset.json'), JSON.stringify(dataset));
  }
  return { out, name, folder, write };
}
