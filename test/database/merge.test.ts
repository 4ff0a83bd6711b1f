import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadDataset } from '@csvmill/database';
import { updateDataset } from '@csvmill/datasets';
import { destinationOf, openStorage } from '@csvmill/pipeline';
import { checkSettings } from '@csvmill/settings';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { csvmill } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { hasPostgres, startPostgres, type TestPostgres } from '../support/postgres.js';
import { hasS3, startS3 } from '../support/s3.js';
import { dayOf, fileOf, rowsOfDataset, rowsOfTable } from './deliveries.js';

const inboxOf = (days: number[]) =>
  temporaryFolder(Object.fromEntries(days.map((day) => [fileOf(day), dayOf(day)])));

it.each([
  ['work', '--database', 'mysql://me:SECRET@127.0.0.1/data'],
  ['work', '--database', 'postgres://me:SECRET/x@127.0.0.1/data'],
  ['work', '--database', 'postgres://127.0.0.1:1/SECRET@127.0.0.1/data'],
  ['work', '--database', 'postgres://me:SECRET%@127.0.0.1/data'],
  ['work', '--databse=postgres://me:SECRET@127.0.0.1/data', '--no-hold'],
])('refuses %s %s %s without quoting the password', async (...args) => {
  const { code, stderr } = await csvmill(args, { cwd: temporaryFolder() });
  expect([code, stderr]).toEqual([2, expect.stringContaining('--datab')]);
  expect(stderr).not.toContain('SECRET');
});

describe.skipIf(!hasPostgres)('merging with a database', () => {
  let postgres: TestPostgres;
  beforeAll(async () => void (postgres = await startPostgres()));
  afterAll(() => postgres.close());

  it('loads at the end of csvmill merge, and later only what has changed', async () => {
    const [inbox, out, database] = [
      inboxOf([1, 2, 3]),
      temporaryFolder(),
      await postgres.newDatabase(),
    ];
    const merge = (url: string, ...more: string[]) =>
      csvmill(['merge', inbox, '--out', out, '--database', url, ...more]);
    expect((await merge(database.url)).stdout).toContain('Table:   "public"."logger"');

    writeFileSync(join(inbox, fileOf(4)), dayOf(4));
    const refused = await merge(database.url.replace('SECRET', 'SECRETS'), '--json');
    expect(refused).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('authentication failed'),
    });
    expect(JSON.parse(refused.stdout)).toMatchObject({
      rows: 102,
      databaseProblem: expect.any(String),
    });
    expect(refused.stdout + refused.stderr).not.toContain('SECRET');

    expect(JSON.parse((await merge(database.url, '--json')).stdout).database.copiedRows).toBe(30);
    expect(await rowsOfTable(database)).toEqual(await rowsOfDataset(out));
  });

  it.skipIf(!hasS3)('loads a dataset from a bucket', async () => {
    const [s3, database] = await Promise.all([startS3(), postgres.newDatabase()]);
    onTestFinished(s3.close);
    const args = [
      'merge',
      inboxOf([1, 2, 3]),
      '--out',
      s3.newLocation(),
      '--database',
      database.url,
    ];
    expect(await csvmill(args, { env: s3.variables })).toMatchObject({ code: 0 });
    expect(await rowsOfTable(database)).toHaveLength(78);
  });

  it('equals the dataset whichever deliveries come and go, and whichever loads are missed', async () => {
    const days = [1, 2, 3, 4, 5, 6];
    const results = temporaryFolder();
    await csvmill(['run', inboxOf(days), '--out', results]);
    const step = fc.record({ day: fc.constantFrom(...days.slice(1)), isLoaded: fc.boolean() });
    const property = fc.asyncProperty(fc.array(step, { minLength: 8 }), async (steps) => {
      const [folder, database] = [temporaryFolder(), await postgres.newDatabase()];
      const out = await openStorage(folder, {});
      const files = new Set([fileOf(1)]);
      for (const { day, isLoaded } of steps) {
        if (!files.delete(fileOf(day))) files.add(fileOf(day));
        await updateDataset({
          ...{ out, feed: 'logger-*.csv', merging: checkSettings(), fsync: false, partRows: 20 },
          incoming: [...files].map((file) => ({
            ...{ file, arrivedAt: 0, results: file, failed: false },
            withResults: (read) => read(destinationOf(results, file)),
          })),
          belongs: ({ file }) => files.has(file),
          isHeld: () => false,
        });
        if (!isLoaded) continue;
        await loadDataset(database, out, 'logger');
        expect(await rowsOfTable(database)).toEqual(await rowsOfDataset(folder));
      }
    });
    await fc.assert(property, { numRuns: 3, endOnFailure: true });
  });
});
