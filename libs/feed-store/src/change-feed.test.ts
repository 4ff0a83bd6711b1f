import { newHistory } from '@csvmill/feeds';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startRedis } from '../../../test/support/redis.js';
import { FeedChange } from './change-feed.js';
import { stemOf } from './in-redis.js';
import { readDeliveries, readFeed } from './queries.js';

let server, keyspace;
beforeAll(async () => {
  server = await startRedis();
  keyspace = { redis: new Redis(server.url), prefix: 'test' };
});
afterAll(async () => {
  keyspace.redis.disconnect();
  await server.close();
});

const START = Date.now();
const arrival = (n: number) => ({ file: `${n}.csv`, arrivedAt: START + n });

function ended(n: number, rows = 100) {
  const quality = { repairedRows: 0, rejectedRows: 0, invalidCells: 0, warnings: 0 };
  const delivery = {
    ...arrival(n),
    sha256: `${n}`,
    results: '',
    rows,
    span: null,
    quality,
    columns: [],
  };
  return { file: `${n}.csv`, entries: [{ ...arrival(n), delivery }] };
}
const soundOnes = (count: number) => Array.from({ length: count }, (_, n) => ended(n));

async function prepare(name: string, updates) {
  const change =
    (await FeedChange.open({ keyspace }, name)) ??
    new FeedChange({ keyspace }, newHistory(name, { ignore: [], timezone: 'UTC' }, START));
  change.update(updates);
  return change;
}

async function see(name: string, updates) {
  expect(await (await prepare(name, updates)).commit()).toBe(true);
  return readFeed(keyspace, name);
}

async function eventsOf(name: string) {
  const events = (await keyspace.redis.xrange('test:feed-events', '-', '+')).map(([, [, json]]) =>
    JSON.parse(json),
  );
  return events.filter(({ feed }) => feed === name).map(({ type }) => type);
}

it('lets a delivery wait for an earlier file, but not for ever', async () => {
  const stuck = { file: '1.csv', entries: [], unfinished: arrival(1) };
  expect(await see('held', [ended(0), stuck, ended(2)])).toMatchObject({ deliveries: 1 });
  const later = await prepare('held', []);
  later.history.waiting[0].waitsSince -= 60_000;
  await later.commit();
  expect(await readFeed(keyspace, 'held')).toMatchObject({ deliveries: 2 });
  const { recent } = await see('held', [ended(1)]);
  expect(recent.map(({ file }) => file)).toEqual(['0.csv', '1.csv', '2.csv']);
});

it('opens an alert once for two writers, and clears it when the delivery is corrected', async () => {
  await see('race', soundOnes(12));
  const changes = [await prepare('race', [ended(12, 30)]), await prepare('race', [ended(12, 30)])];
  expect([await changes[0].commit(), await changes[1].commit()]).toEqual([true, false]);
  expect(await see('race', [ended(12, 30)])).toMatchObject({ deliveries: 13, state: 'alert' });
  expect(await see('race', [ended(12)])).toMatchObject({ deliveries: 13, state: 'ok' });
  expect(await eventsOf('race')).toEqual(['opened', 'cleared']);
});

it('keeps a bounded history, and does not count a rerun of a delivery before it', async () => {
  await see('long', soundOnes(450));
  expect(await see('long', [ended(3), ended(450)])).toMatchObject({ deliveries: 451, state: 'ok' });
  expect(await keyspace.redis.hlen(`test:${stemOf('long')}:entries`)).toBe(400);
});

it('does not clear an alert because the unusual delivery is sent again', async () => {
  const again = ended(13, 30);
  again.entries[0].delivery.sha256 = '12';
  const { alerts } = await see('again', [...soundOnes(12), ended(12, 30), again]);
  expect(alerts.map(({ kind }) => kind)).toEqual(['rows', 'duplicate']);
});

it('gives each delivery on exactly one page, though several share a millisecond', async () => {
  const updates = soundOnes(7);
  for (const { entries } of updates.slice(1, 5)) {
    entries[0].arrivedAt = entries[0].delivery.arrivedAt = START + 1;
  }
  await see('pages', updates);
  const pages = [];
  for (let before = Infinity; ;) {
    const page = await readDeliveries(keyspace, 'pages', { limit: 3, before });
    if (page.length === 0) break;
    pages.unshift(page.map(({ file }) => parseInt(file)));
    before = page[0].arrivedAt;
  }
  expect(pages).toEqual([[0], [1, 2, 3, 4, 5, 6]]);
});
