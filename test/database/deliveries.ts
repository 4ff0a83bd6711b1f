// A logger's overlapping days, and their rows as the dataset and PostgreSQL have them.
import { join } from 'node:path';
import { readDataset, sqlParquet, withDuckDb } from '@csvmill/datasets';
import { openStorage } from '@csvmill/pipeline';
import { temporaryFolder } from '../support/folder.js';
import type { TestDatabase } from '../support/postgres.js';

export const fileOf = (day: number, feed = 'logger') => `${feed}-2025-03-0${day}.csv`;

/** It repeats six hours of the day before, with other values. From the fifth day, there is a further column. */
export function dayOf(day: number) {
  const rows = Array.from({ length: 30 }, (_, at) => {
    const time = new Date(Date.UTC(2025, 2, day, at - 6)).toISOString();
    const level = (20 + Math.sin(at * day)).toFixed(3);
    return [time, level, ['ok', '"wet, cold"', ''][at % 3], ...(day >= 5 ? [at % 7] : [])].join();
  });
  return [`time,level,note${day >= 5 ? ',wind' : ''}`, ...rows, ''].join('\n');
}

/** Each row as an object, in order of time. */
export async function rowsOfDataset(out: string, name = 'logger') {
  const dataset = await readDataset(await openStorage(out, {}), name);
  const paths = dataset.parts.map((part) => join(out, 'datasets', name, 'data', part.name));
  const rows = `select * replace (epoch(time) as time) from ${sqlParquet(paths)}`;
  const found = await withDuckDb(temporaryFolder(), (duckDb) =>
    duckDb.runAndReadAll(`select to_json(one) from (${rows}) one order by time`),
  );
  return found.getRows().map(([json]) => JSON.parse(json as string));
}

export async function rowsOfTable({ query }: TestDatabase, name = 'logger') {
  const row = `to_jsonb(one) || jsonb_build_object('time', extract(epoch from time))`;
  return (await query(`select ${row} from ${name} one order by time`)).flat();
}
