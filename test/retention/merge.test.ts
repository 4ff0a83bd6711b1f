import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { keysOf, sharedS3, testStorage } from '../support/bucket-service.js';
import { csvmill } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { dayTable } from '../support/retention.js';
import { hasS3 } from '../support/s3.js';

const s3 = sharedS3();

describe.each(['folder', 'bucket'])('the results of merge in a %s', (place) => {
  it.skipIf(place === 'bucket' && !hasS3)('are pruned, and not made again', async () => {
    const days = [1, 2, 3, 4, 5, 6, 7].map((day) => [`day-${day}.csv`, dayTable(day)]);
    const inputs = temporaryFolder({ ...Object.fromEntries(days), 'day-8.csv': dayTable(8, 5) });
    const cwd = temporaryFolder();
    const location = place === 'bucket' ? s3.newLocation() : join(cwd, 'results');
    const env = { ...s3.variables, CSVMILL_S3_ENDPOINT: s3.endpoint, CSVMILL_OUT: location };
    const run = async (...args: string[]) =>
      JSON.parse((await csvmill([...args, '--json'], { cwd, env })).stdout);
    const out = await testStorage(location, s3.endpoint);
    const withResults = async () =>
      (await keysOf(out))
        .flatMap((key) => /^day-(\d).*\/profile.json$/.exec(key)?.[1] ?? [])
        .sort();

    const merged = await run('merge', inputs, '--hold');
    const { removed, kept } = await run('prune', '--keep-days=0');
    expect([removed.length, kept]).toEqual([7, [{ file: 'day-8.csv', reason: 'held' }]]);
    expect(await run('merge', inputs, '--hold')).toEqual(merged);
    expect(await withResults()).toEqual(['8']);

    writeFileSync(join(inputs, 'day-2.csv'), dayTable(2, 41));
    expect(await run('merge', inputs, '--hold')).toMatchObject({ rows: 281 });
    expect(await withResults()).toEqual(['2', '8']);

    // A dataset that is deleted needs every file again.
    await out.remove(await keysOf(out, 'datasets/'));
    expect((await run('prune', '--keep-days=0')).removed).toEqual([]);
    expect(await run('merge', inputs, '--hold')).toMatchObject({ rows: 281 });
  });
});
