// Feeds, decisions and corrections that commit 4452bb1 stored.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openDashboard } from '../support/dashboard.js';
import { feedService } from '../support/feeds.js';

const FIXTURES = 'test/fixtures/format-1-feeds';
const readJson = (path: string) => JSON.parse(readFileSync(join(FIXTURES, path), 'utf8'));
const [STORED] = readJson('printed/feeds.json');

async function storedService({ hasRedis }) {
  const service = await feedService(STORED.name);
  const { redis, prefix } = service.client;
  const records = (name: string) => join('results/.csvmill', `feeds-${name}`);
  cpSync(join(FIXTURES, 'service'), service.folder, { recursive: true });
  cpSync(join(service.folder, records('csvmill')), join(service.folder, records(prefix)), {
    recursive: true,
  });
  for (const [command, key, ...args] of hasRedis ? readJson('redis.json') : []) {
    await redis.call(command, key.replace('csvmill', prefix), ...args);
  }
  return service;
}

it.each([true, false])('opens whole and goes on (Redis kept: %s)', async (hasRedis) => {
  const service = await storedService({ hasRedis });
  const dashboard = await openDashboard(service);
  const deliveries = async () =>
    (await dashboard.get('/api/feed/deliveries?feed=day-*.csv')).deliveries;
  if (hasRedis) expect(await deliveries()).toHaveLength(8);
  const announced = await service.events();

  service.work();
  expect(await service.feedWhen(({ alerts }) => alerts[0].canAccept)).toMatchObject(STORED);
  expect((await deliveries())[6]).toMatchObject({
    file: 'day-7.csv',
    accepted: { by: 'operator' },
  });
  expect(await dashboard.get('/api/corrections')).toMatchObject(
    readJson('printed/corrections.json'),
  );
  expect(await service.events()).toEqual(announced);

  // The correction still gives the unit, and the acknowledgement does not cover the lost column.
  service.watch();
  service.drop('day-9.csv', `level\n${[21, 29, 24, 26, 22, 28, 23, 27].join('\n')}\n`);
  const { alerts } = await service.feedWhen((feed) => feed.deliveries === 9);
  expect(alerts).toMatchObject([
    { id: STORED.alerts[0].id, acknowledged: STORED.alerts[0].acknowledged },
    { message: 'The column "flow" is lost.' },
  ]);
  const [undone] = JSON.parse(
    (await service.feeds(STORED.name, '--undo', 'day-7.csv', '--json')).stdout,
  );
  expect(undone.recent[6]).toMatchObject({ file: 'day-7.csv', isUnusual: true });
});
