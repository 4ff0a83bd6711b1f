// Datasets in the stored format, for tests of readers that need exact values or many rows.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { claimName, folderOf, SQL_TYPES, sqlText, withDuckDb } from '@csvmill/datasets';
import { upload, withScratch, type Storage } from '@csvmill/pipeline';

const REVISIONS = `select 'a' as id, 'mass' as "column", '1' as old, '=2' as new`;

/** Each of `selects` gives the rows of one part. Resolves to the dataset's name. */
export async function storeDataset(out: Storage, feed: string, selects: string[]) {
  const name = await claimName(out, feed);
  await withScratch((scratch) =>
    withDuckDb(scratch, async (database) => {
      const store = async (select: string, key: string) => {
        const path = join(scratch, 'part.parquet');
        await database.run(`copy (${select}) to ${sqlText(path)}`);
        await upload(out, path, `${folderOf(name)}/${key}`);
        const sha256 = createHash('sha256').update(readFileSync(path)).digest('hex');
        return { sha256, version: (await out.stat(`${folderOf(name)}/${key}`))?.version };
      };
      const parts = [];
      for (const [at, select] of selects.entries()) {
        const part = `${at}.parquet`;
        const data = await store(select, `data/${part}`);
        const revisions = at === 0 ? await store(REVISIONS, `revisions/${part}`) : undefined;
        parts.push({ name: part, from: at === 0 ? null : at, data, revisions });
      }
      const described = await database.runAndReadAll(`describe ${selects[0]}`);
      const columns = described.getRows().map(([column, sqlType]) => ({
        name: column,
        type: Object.entries(SQL_TYPES).find(([, one]) => one === sqlType)?.[0] ?? 'text',
        unit: column === 'mass' ? 'kg' : null,
        formerNames: [],
      }));
      const summary = { revision: '1', rows: 0, mode: 'append', key: [], reason: '', warnings: [] };
      const dataset = { format: 1, name, feed, ...summary, columns, parts };
      await out.write(`${folderOf(name)}/dataset.json`, JSON.stringify(dataset));
    }),
  );
  return name;
}
