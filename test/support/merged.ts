// Makes datasets with `csvmill merge`, and reads them as any other tool would.
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { csvmill } from './command.js';

/** Runs SQL over the views `data` and `revisions` of a dataset's folder. Integers come as text. */
export async function ask(folder: string, sql: string) {
  const instance = await DuckDBInstance.create();
  const database = await instance.connect();
  try {
    await database.run("set timezone = 'UTC'");
    for (const view of ['data', 'revisions']) {
      const files = join(folder, view).replaceAll("'", "''").replace(/[*?[]/g, '[$&]');
      await database.run(`create view ${view} as from '${files}/*.parquet'`);
    }
    return (await database.runAndReadAll(sql)).getRowObjectsJson();
  } finally {
    database.closeSync();
    instance.closeSync();
  }
}

/** All that a dataset says, whatever its parts. */
export async function contentOf(folder: string) {
  return {
    columns: await ask(folder, 'select column_name, column_type from (describe data)'),
    data: await ask(folder, 'from data order by all'),
    revisions: await ask(folder, 'from revisions order by all'),
  };
}

/** What `merge --json` prints, with its exit code. */
export async function merge(path: string, out: string, flags: string[] = [], env?: object) {
  const args = ['merge', path, '--out', out, '--json', '--no-fsync', ...flags];
  const { code, stdout, stderr } = await csvmill(args, { env });
  if (stdout === '') throw new Error(stderr);
  return { code, stderr, ...JSON.parse(stdout) };
}

const HOUR = 3_600_000;

/** Hourly readings of a day of March 2025, after the last `again` hours of the day before. Those have been revised. */
export function meterDay(day: number, { again = 3, scale = 1 } = {}) {
  const lines = Array.from({ length: 24 + again }, (_, at) => {
    const hour = 24 * (day - 1) + at - again;
    const flow = 50 + ((hour * hour * 7 + 1000) % 41) / 10 + (at === 0 && again > 0 ? 0.5 : 0);
    return `${new Date(Date.UTC(2025, 2, 1) + hour * HOUR).toISOString()},${(scale * flow).toFixed(1)}`;
  });
  return `time,flow\n${lines.join('\n')}\n`;
}

export const meterFile = (day: number) => `meter-2025-03-${String(day).padStart(2, '0')}.csv`;
