import { openResults } from '@csvmill/pipeline';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bucketService, expectResultsOf, keysOf, sharedS3 } from '../support/bucket-service.js';
import { openDashboard } from '../support/dashboard.js';
import { dayTable, retentionOf } from '../support/retention.js';
import { hasS3 } from '../support/s3.js';
import { until } from '../support/service.js';

const s3 = sharedS3();

async function withResults() {
  const service = await bucketService(s3);
  const retention = retentionOf(service, { drift: false });
  service.watch();
  service.work();
  await service.storage.inbox.write('a.csv', dayTable(1));
  await retention.done('a.csv');
  await service.untilCleared();
  const keys = async () =>
    (await keysOf(service.storage.out)).filter((key) => /^a.csv|removing/.test(key));
  return { ...service, ...retention, keys };
}

describe.skipIf(!hasS3)('pruning in a bucket', () => {
  it('leaves only current.json, through a wiped Redis, until a rerun', async () => {
    const service = await withResults();
    const { keys, prune, storage } = service;
    const before = await keys();
    expect(await prune(['--keep-days=0', '--dry-run'])).toMatchObject({ files: before.length - 1 });
    expect(await keys()).toEqual(before);
    expect((await prune()).names).toEqual(['a.csv']);
    expect(await keys()).toEqual(['a.csv.results/current.json']);

    await service.client.redis.flushall();
    await storage.inbox.write('a.csv', dayTable(1));
    await service.pruned('a.csv');
    await service.scanned();
    expect(await service.status('a.csv')).toMatchObject({ state: 'done', results: null });
    const url = `${storage.out.location}/a.csv.results`;
    expect((await service.run(['compare', url, url])).stderr).toContain('were pruned');

    await service.run(['rerun', 'a.csv']);
    await until(async () => (await service.done('a.csv')).results);
    await expectResultsOf(storage.out, { 'a.csv': dayTable(1) });
    expect((await prune()).reasons).toEqual({ 'a.csv': 'rerun' });
  });

  it('shows nothing of results whose deletion failed, and has a worker finish it', async () => {
    const service = await withResults();
    const dashboard = await openDashboard(service);
    const { report } = await dashboard.get('/api/file?file=a.csv');
    service.proxy.spoil(({ url }) =>
      url.includes('delete') ? { status: 403, code: 'AccessDenied' } : undefined,
    );
    const { code, stdout } = await service.run(['prune', '--keep-days=0']);
    expect([code, stdout]).toEqual([1, expect.stringContaining('Could not prune 1')]);
    expect((await service.keys()).length).toBeGreaterThan(10);
    expect((await dashboard.call('GET', report)).status).toBe(404);
    const out = await openResults(service.storage.out.location, { s3Endpoint: s3.endpoint });
    onTestFinished(() => out.close());
    expect(await out.manifestOf('a.csv')).toBeUndefined();
    await service.pruned('a.csv');

    service.proxy.reset();
    service.work(['--keep-days=30']);
    await until(async () => (await service.keys()).length === 1);
  });

  it('loses no results that are published just before it writes current.json', async () => {
    const service = await withResults();
    let isHeld = false;
    service.proxy.spoil(async ({ method, url }) => {
      if (isHeld || method !== 'PUT' || !url.includes('current.json')) return undefined;
      isHeld = true;
      await service.storage.inbox.write('a.csv', dayTable(2, 50));
      await service.done('a.csv', 50);
      return undefined;
    });
    expect(await service.prune()).toMatchObject({ names: [], reasons: { 'a.csv': 'under-way' } });
    await expectResultsOf(service.storage.out, { 'a.csv': dayTable(2, 50) });
    expect(await service.status('a.csv')).not.toHaveProperty('prunedAt');
  });
});
