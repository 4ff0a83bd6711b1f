import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readDataset } from '@csvmill/datasets';
import { readDeliveries } from '@csvmill/feed-store';
import { openResults } from '@csvmill/pipeline';
import { expect, it, onTestFinished, vi } from 'vitest';
import { sideQueue } from '@csvmill/queue';
import { checkSettings } from '@csvmill/settings';
import { findServiceResults } from '@csvmill/worker';
import { openDashboard } from '../support/dashboard.js';
import { feedService } from '../support/feeds.js';
import { dayTable, retentionOf } from '../support/retention.js';
import { untilTidy } from '../support/service-test.js';
import { until } from '../support/service.js';

const NAME = 'day-*.csv';
const fileOf = (day: number) => `day-${day}.csv`;

async function withFeed(days: number, settings?: object) {
  const service = await feedService(NAME, settings);
  const retention = retentionOf(service);
  service.watch();
  const worker = service.work();
  for (let day = 1; day <= days; day++) service.drop(fileOf(day), dayTable(day));
  for (let day = 1; day <= days; day++) await retention.done(fileOf(day));
  await untilTidy(service);
  const untilRows = (rows: number) => service.feedWhen(({ dataset }) => dataset?.rows === rows);
  return { ...service, ...retention, worker, untilRows };
}

it('keeps the history and the dataset of pruned deliveries, through a wiped Redis', async () => {
  const service = await withFeed(7, { hold: true });
  const { client, prune, feedWhen, untilRows } = service;
  service.drop(fileOf(8), dayTable(8, 5));
  const { alerts, dataset } = await feedWhen((feed) => feed.dataset?.held.length === 1);
  const history = await readDeliveries(client, NAME, { limit: 100 });
  const { names, reasons } = await prune();
  expect([names.length, reasons]).toEqual([7, { [fileOf(8)]: 'held' }]);
  const dashboard = await openDashboard(service);
  const { deliveries } = await dashboard.get(`/api/feed/deliveries?feed=${NAME}`);
  expect(deliveries.slice(-2)).toMatchObject([
    { report: null, prunedAt: expect.any(Number) },
    { report: expect.stringContaining('report.html') },
  ]);

  rmSync(join(service.inbox, fileOf(1)));
  await service.reach(fileOf(1), 'removed');
  await client.redis.flushall();
  expect(await untilRows(280)).toMatchObject({
    deliveries: 8,
    alerts: alerts.map(({ id }) => ({ id })),
    dataset: { revision: dataset?.revision },
  });
  expect(await readDeliveries(client, NAME, { limit: 100 })).toEqual(history);

  await service.feeds(NAME, '--accept', fileOf(8));
  await untilRows(285);
  expect((await prune()).names).toEqual([fileOf(8)]);

  // A rerun is the same delivery.
  await service.run(['rerun', fileOf(3)]);
  await until(async () => (await service.done(fileOf(3))).results);
  service.drop(fileOf(9), dayTable(9));
  expect(await untilRows(325)).toMatchObject({ deliveries: 9 });
});

it('keeps what a dataset lacks, or would need if a feed came about', async () => {
  const service = await withFeed(2);
  const { prune, untilRows } = service;
  const few = { [fileOf(1)]: 'may-become-feed', [fileOf(2)]: 'may-become-feed' };
  expect((await prune()).reasons).toEqual(few);
  const options = { out: await openResults(service.out, {}), settings: checkSettings() };
  onTestFinished(() => void vi.restoreAllMocks());
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 101 * 86_400_000);
  expect((await findServiceResults(options)).map(({ need }) => need)).toEqual([
    undefined,
    undefined,
  ]);
  vi.restoreAllMocks();

  service.drop(fileOf(3), dayTable(3));
  await untilRows(120);
  const merges = sideQueue(service.client, 'datasets');
  await merges.pause();
  service.drop(fileOf(3), dayTable(3, 45));
  service.drop(fileOf(4), dayTable(4));
  await Promise.all([service.done(fileOf(3), 45), service.done(fileOf(4))]);
  await untilTidy(service);
  const lacking = { [fileOf(3)]: 'not-in-dataset', [fileOf(4)]: 'not-in-dataset' };
  expect(await prune()).toMatchObject({ names: [fileOf(1), fileOf(2)], reasons: lacking });
  expect((await prune(undefined, { CSVMILL_REDIS: '' })).reasons).toEqual(lacking);

  await service.worker.stop('SIGTERM');
  service.work(['--keep-days=0', '--lock-seconds=5']);
  await merges.resume();
  await Promise.all([3, 4].map((day) => service.pruned(fileOf(day))));
  expect((await readDataset(options.out, 'day'))?.rows).toBe(165);
});

it('keeps a delivery that breaks its rules', async () => {
  const schema = {
    fields: [
      { name: 'id', type: 'integer' },
      { name: 'level', type: 'number' },
    ],
  };
  const service = await withFeed(3, { schema, maxBadRows: 0 });
  service.drop(fileOf(4), `${dayTable(4)}x,y\n`);
  await service.reach(fileOf(4), 'failed');
  const out = await openResults(service.out, {});
  await until(async () => (await readDataset(out, 'day'))?.deliveries.length === 4);
  expect((await service.prune()).reasons).toEqual({ [fileOf(4)]: 'failed' });
});

it('counts pruned files for a feed that comes about later, if it gets no dataset', async () => {
  const service = await withFeed(2, { dataset: false });
  expect((await service.prune()).names).toHaveLength(2);
  rmSync(join(service.inbox, fileOf(1)));
  await service.reach(fileOf(1), 'removed');
  service.drop(fileOf(3), dayTable(3));
  await service.feedWhen(({ deliveries }) => deliveries === 3);
});

it('compares with the input of a pruned delivery, and says so if that is gone', async () => {
  const service = await withFeed(2, { dataset: false, files: [{ match: NAME, feed: true }] });
  await service.prune();
  service.drop(fileOf(3), dayTable(3));
  expect((await service.done(fileOf(3))).summary?.drift?.old).toBe(fileOf(2));
  expect(existsSync(join(service.out, `${fileOf(2)}.results`))).toBe(false);

  await service.feedWhen(({ deliveries }) => deliveries === 3);
  await service.prune();
  rmSync(join(service.inbox, fileOf(3)));
  service.drop(fileOf(4), dayTable(4));
  const { summary } = await service.done(fileOf(4));
  expect(summary?.drift).toBeUndefined();
  expect(summary?.warnings.map(({ message }) => message).join()).toContain(
    `${fileOf(3)}, whose results were pruned`,
  );
});
