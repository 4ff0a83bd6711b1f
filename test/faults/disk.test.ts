import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { listFiles, readBacklog, readCounters, readStatuses } from '@csvmill/queue';
import { describe, expect, it } from 'vitest';
import { expectSameAsRun, resultsOf, sha256 } from '../support/service-test.js';
import { testService, untilTidy } from '../support/service-test.js';
import { scratchFolders, until } from '../support/service.js';
import { weatherTable } from '../support/tables.js';
import { planFaults, SHORT_LOCK, type Fault } from './plan.js';

/** Has a.csv done once, then gives its second version to a worker with the fault. */
async function replaceUnder(fault: Fault) {
  const service = await testService();
  service.drop('a.csv', weatherTable(1));
  service.watch();
  const healthy = service.work(SHORT_LOCK);
  await service.reach('a.csv', 'done');
  await healthy.stop('SIGTERM');
  const previous = resultsOf(service, 'a.csv');
  const plan = planFaults(service, fault);
  const worker = service.work(SHORT_LOCK, plan.env);
  service.drop('a.csv', weatherTable(2));
  return { service, previous, plan, worker };
}

describe('a disk', () => {
  it.each<[string, string, Fault]>([
    [
      'fills up in a stage',
      'disk-full',
      { at: 'openSync', match: ' split.*draft', action: 'ENOSPC' },
    ],
    [
      'fills up while publishing',
      'disk-full',
      { at: 'writeFileSync', match: 'publishing', action: 'ENOSPC' },
    ],
    ['fills up at a flush', 'disk-full', { at: 'fsync', match: 'report.html$', action: 'ENOSPC' }],
    ['cannot flush a receipt', 'disk-error', { at: 'fsync', match: '/receipts$', action: 'EIO' }],
    ['is read-only', 'disk-read-only', { at: 'mkdirSync', match: '/results/', action: 'EROFS' }],
  ])('that %s fails the file, keeps its results, and is tried again', async (_, code, fault) => {
    const { service, previous, plan } = await replaceUnder(fault);
    const { error, results } = await service.reach('a.csv', 'failed');
    expect(error).toMatchObject({ code, remedy: expect.stringContaining('again by itself') });
    expect(results).toBe('a.csv.results');
    expect(resultsOf(service, 'a.csv')).toEqual(previous);

    plan.lift();
    expect(await service.reach('a.csv', 'done')).toMatchObject({ sha256: sha256(weatherTable(2)) });
    await expectSameAsRun(service, ['a.csv']);
  });
});

describe('a crash while publishing', () => {
  const BETWEEN: Fault = { at: 'renameSync', match: '/result .*results$', action: 'kill', skip: 1 };

  it.each<[string, Fault]>([
    ['before the first step', { at: 'renameSync', match: 'publication.json$', action: 'kill' }],
    ['before the old results move', { at: 'renameSync', match: '/previous$', action: 'kill' }],
    ['between the two renames', BETWEEN],
    ['before the receipt', { at: 'renameSync', match: '/receipts/', action: 'kill' }],
    ['before the tidying', { at: 'renameSync', match: 'discarded$', action: 'kill' }],
  ])('%s is mended by the next worker', async (_, fault) => {
    const { service, worker } = await replaceUnder(fault);
    await worker.exited;
    expect(existsSync(join(service.out, 'a.csv.results'))).toBe(fault !== BETWEEN);
    service.work(SHORT_LOCK);
    await service.reach('a.csv', 'done');
    await untilTidy(service);
    await expectSameAsRun(service, ['a.csv']);
    expect(await readCounters(service.client)).toMatchObject({ done: 2, failed: 0 });
  });

  it('is undone if Redis and the input are lost as well', async () => {
    const { service, previous, worker } = await replaceUnder(BETWEEN);
    await worker.exited;
    rmSync(join(service.inbox, 'a.csv'));
    await service.redis.restart({ keepData: false });
    service.work(SHORT_LOCK);
    await untilTidy(service);
    expect(resultsOf(service, 'a.csv')).toEqual(previous);
  });
});

describe('under load', () => {
  const HUGE = `note\n${`${'n'.repeat(999)}\n`.repeat(9000)}`;

  it('a burst is done file by file, and leaves little in Redis and no scratch', async () => {
    const service = await testService();
    const files = Array.from({ length: 40 }, (_, i) => `${i}.csv`);
    for (const file of files) service.drop(file, weatherTable(1));
    service.watch(['--keep-removed-days', '0']);
    await until(async () => (await readBacklog(service.client)).counts.queued === files.length);
    service.work(['--lock-seconds', '10']);
    await until(async () => {
      const { counts } = await readBacklog(service.client);
      // Files in the last stage may be waiting for the disk. Of the others, one is at work, and one
      // is held ready for the child.
      const running = await listFiles(service.client, { state: 'running' });
      const records = await readStatuses(service.client, running);
      const atWork = records.filter(
        ({ state, stage }) => state === 'running' && stage !== 'report',
      );
      expect(atWork.length).toBeLessThanOrEqual(2);
      return counts.done === files.length;
    });
    await untilTidy(service);

    const { redis, prefix } = service.client;
    const keys = await redis.keys('*');
    expect(keys.filter((key) => /:r[0-9a-f]{16}-|:step:/.test(key))).toEqual([]);
    expect(await redis.memory('USAGE', `${prefix}:file:0.csv`, 'SAMPLES', 0)).toBeLessThan(4000);

    for (const file of files) rmSync(join(service.inbox, file));
    await until(async () => (await redis.keys(`${prefix}:file*`)).length === 0);
  });

  it('a worker that only detects stops at --max-running files', async () => {
    const service = await testService();
    for (let i = 0; i < 6; i++) service.drop(`${i}.csv`, weatherTable(i));
    service.watch();
    await until(async () => (await service.client.queues.of('detect').count()) === 6);
    service.work([...SHORT_LOCK, '--stages', 'detect', '--max-running', '2']);
    await until(async () => (await service.client.queues.of('clean').count()) === 2);

    // A sweep takes an abandoned folder, and shows that the worker has had time to go on.
    const abandoned = join(dirname(scratchFolders(service)[0]), 'abandoned');
    mkdirSync(abandoned);
    await until(() => scratchFolders(service).length === 2);
    expect(existsSync(abandoned)).toBe(false);
    expect((await readBacklog(service.client)).counts).toMatchObject({ running: 2, queued: 4 });
  });

  it('a huge file does not starve a small one', async () => {
    const service = await testService();
    const plan = planFaults(service, { at: 'task', match: '^huge.csv clean', action: 'delay' });
    service.drop('huge.csv', HUGE);
    service.watch();
    service.work(['--part-bytes', '20000'], plan.env);
    await plan.struck();
    service.drop('small.csv', weatherTable(1));
    await service.reach('small.csv', 'done');
    expect(await service.status('huge.csv')).toMatchObject({ state: 'running', stage: 'clean' });
  });

  it('a backlog of small files does not starve a huge one, and lets in one at a time', async () => {
    const service = await testService();
    const plan = planFaults(service, { at: 'task', action: 'delay' });
    for (let i = 0; i < 200; i++) service.drop(`${i}.csv`, weatherTable(i));
    const huge = ['huge.csv', 'vast.csv'];
    for (const file of huge) service.drop(file, HUGE);
    service.watch();
    await until(async () => (await service.client.queues.of('detect').count()) === 202);
    service.work(['--lock-seconds', '5'], plan.env);
    const states = await until(async () => {
      const now = await Promise.all(huge.map(async (file) => (await service.status(file))?.state));
      expect(now).not.toEqual(['running', 'running']);
      return now.includes('done') ? now : undefined;
    });
    expect(states).not.toEqual(['done', 'done']);
    expect((await readBacklog(service.client)).counts.queued).toBeGreaterThan(100);
  });
});
