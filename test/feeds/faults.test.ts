// Faults in real files, through the watcher, a worker and the command.
import { setTimeout as sleep } from 'node:timers/promises';
import { readDeliveries } from '@csvmill/feed-store';
import { expect, it } from 'vitest';
import { feedService } from '../support/feeds.js';
import { randomSource } from '../support/random.js';

const NAME = 'boiler *.*.*.csv';
/** Day first, and across the end of a month. */
const fileOf = (day: number) =>
  `boiler ${new Date(Date.UTC(2031, 2, 24 + day)).toISOString().slice(0, 10).split('-').reverse().join('.')}.csv`;

/** The counter skips some records, and starts again on the ninth day. */
function readings(
  day: number,
  { rows = 48, unit = 'bar', factor = 1, stuck = NaN, flow = true, seed = day } = {},
) {
  const { normal } = randomSource(1000 + seed);
  const lines = Array.from({ length: rows }, (_, row) => [
    new Date(Date.UTC(2031, 2, 24 + day, 0, 30 * row)).toISOString(),
    (day % 9) * 60 + row + Math.floor(row / 7),
    Number.isNaN(stuck) ? (factor * (4 + normal() / 5)).toFixed(2) : stuck,
    ...(flow ? [(30 + normal()).toFixed(1)] : []),
  ]);
  return `time,record,pressure (${unit})${flow ? ',flow' : ''}\n${lines.join('\n')}\n`;
}

/** Ten sound deliveries, copied last one first. */
async function soundFeed() {
  const service = await feedService(NAME);
  for (let day = 10; day >= 1; day--) service.drop(fileOf(day), readings(day));
  service.watch();
  service.work();
  const feed = await service.feedWhen(({ deliveries }) => deliveries === 10);
  return {
    ...service,
    feed,
    deliver(day: number, shape = {}) {
      const before = Date.now() - 20;
      service.drop(fileOf(day), readings(day, shape));
      return service.feedWhen(({ recent }) =>
        recent.some(({ file, arrivedAt }) => file === fileOf(day) && arrivedAt >= before),
      );
    },
    decide: async (...flags: string[]) =>
      JSON.parse((await service.feeds(NAME, ...flags, '--json')).stdout)[0],
  };
}

const messagesOf = ({ alerts }) => alerts.map(({ message }) => message);

it('orders a backlog by its names, and takes no counter for a measure', async () => {
  const { feed, client, deliver, events } = await soundFeed();
  expect(feed.recent.map(({ file }) => file)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map(fileOf));
  expect((await readDeliveries(client, NAME, { limit: 1 }))[0].time).toBe(Date.UTC(2031, 3, 3));
  // Daily files that are copied at an even pace teach no rhythm.
  for (let day = 11; day <= 16; day++) await Promise.all([deliver(day), sleep(1500)]);
  expect(await deliver(17)).toMatchObject({ state: 'ok', rhythm: null, nextExpectedAt: null });
  expect(await events()).toEqual([]);
});

it('alerts on a sensor that gives one value, also after other unusual values', async () => {
  const { deliver } = await soundFeed();
  for (const [at, stuck] of [4.01, 0, 1].entries()) {
    expect(messagesOf(await deliver(11 + at, { stuck }))).toEqual([
      `The column "pressure (bar)" has the value ${stuck} in every row, where it usually varies.`,
    ]);
  }
  expect(await deliver(14, { factor: 3 })).toMatchObject({ alerts: [{ kind: 'values' }] });
  expect(await deliver(15, { stuck: 12 })).toMatchObject({ state: 'alert' });
  expect(await deliver(16)).toMatchObject({ state: 'ok', alerts: [] });
});

it('opens a new alert for a fault that an acknowledged one does not cover', async () => {
  const { deliver, decide, events } = await soundFeed();
  const inKilopascals = { unit: 'kPa', factor: 100 };
  const [first] = (await deliver(11, inKilopascals)).alerts;
  expect(await decide('--acknowledge', first.id)).toMatchObject({ state: 'ok' });
  expect(await deliver(12, inKilopascals)).toMatchObject({ state: 'ok' });
  expect(await deliver(13, { ...inKilopascals, flow: false })).toMatchObject({
    state: 'alert',
    alerts: [{ id: first.id }, { message: 'The column "flow" is lost.' }],
  });
  expect(await events()).toEqual(['opened columns', 'opened columns']);

  await decide('--acknowledge', (await deliver(14, { rows: 30 })).alerts[0].id);
  expect(await deliver(15, { rows: 28 })).toMatchObject({ state: 'ok' });
  expect(await deliver(16, { rows: 4 })).toMatchObject({ state: 'alert' });
});

it('accepts one alert alone, undoes that, and goes on watching a column in its new unit', async () => {
  const { deliver, decide, client, feedWhen } = await soundFeed();
  const inKilopascals = { unit: 'kPa', factor: 100 };
  const { alerts } = await deliver(11, { ...inKilopascals, rows: 20 });
  expect(alerts.map(({ kind }) => kind)).toEqual(['rows', 'columns']);
  const [rows, unit] = alerts;
  expect((await decide('--accept', unit.id)).alerts).toEqual([
    { ...rows, note: expect.not.stringContaining('kPa') },
  ]);
  expect((await decide('--undo', unit.id)).alerts).toEqual(alerts);
  await client.redis.flushall();
  expect((await feedWhen(() => true)).alerts).toEqual(alerts);

  await decide('--accept', unit.id);
  expect(await deliver(12, inKilopascals)).toMatchObject({ alerts: [] });
  expect(await deliver(13, { unit: 'kPa', factor: 130 })).toMatchObject({
    alerts: [{ kind: 'values' }],
  });
});

it("leaves another file's alert open, and refuses to accept a file that cannot be read", async () => {
  const { deliver, decide, drop, feeds, feedWhen } = await soundFeed();
  const { alerts } = await deliver(11, { factor: 3 });
  drop(fileOf(12), readings(11, { factor: 3 }));
  await feedWhen((feed) => feed.alerts.length === 2);
  expect(
    (await decide('--accept', (await feedWhen(() => true)).alerts[1].id)).alerts,
  ).toMatchObject([{ id: alerts[0].id }]);

  drop(fileOf(13), '');
  const failure = (await feedWhen((feed) => feed.alerts.length === 2)).alerts[1];
  expect(failure.canAccept).toBeUndefined();
  for (const target of [failure.id, fileOf(13)]) {
    const refusal = await feeds(NAME, '--accept', target);
    expect(refusal).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('nothing can be learnt'),
    });
  }
});

it('puts a file that is sent again in the place of its earlier version', async () => {
  const { deliver, events, client, feedWhen } = await soundFeed();
  const { alerts } = await deliver(11, { factor: 3 });
  const feed = await deliver(3, { seed: 99 });
  expect(feed).toMatchObject({ deliveries: 11, latest: fileOf(11), alerts });
  expect(await events()).toEqual(['opened values']);

  // Recipients hear of a fault in an old file, though the files after it are sound.
  expect(await deliver(8, { rows: 9 })).toMatchObject({ alerts });
  expect(await events()).toEqual(['opened values', 'opened rows', 'cleared rows']);
  const mended = await deliver(11);
  expect(mended).toMatchObject({ deliveries: 11, alerts: [] });
  await client.redis.flushall();
  // The dataset follows in its own time.
  const noDataset = { dataset: undefined };
  expect({ ...(await feedWhen(() => true)), ...noDataset }).toEqual({ ...mended, ...noDataset });
});
