// What an operator sees and is told, with two watchers, two workers, a browser and a webhook.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { readFeed } from '@csvmill/feed-store';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { openDashboard } from '../support/dashboard.js';
import { testService } from '../support/service-test.js';
import { until } from '../support/service.js';
import { findTool } from '../support/tools.js';

const FEED = 'plant/day-*.csv';

/** One day of readings, ten minutes apart. No two days have the same content or time span. */
function readings(day: number, { rows = 100, level = 20 } = {}) {
  const lines = Array.from({ length: rows }, (_, row) => {
    const time = new Date(Date.UTC(2026, 2, day, 0, 10 * row)).toISOString();
    return `${time},${(level + ((row * 37 + day * 11) % 101) / 10).toFixed(1)}\n`;
  });
  return `time,level\n${lines.join('')}`;
}

async function openWebhook() {
  const messages = [];
  const server = createServer(async (request, response) => {
    messages.push(JSON.parse(await text(request)));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { messages, url: `http://127.0.0.1:${server.address().port}/` };
}

async function startService({ settings = {}, flags = [] as string[], copies = 2 } = {}) {
  const { messages, url } = await openWebhook();
  const service = await testService();
  const values = { alertWebhook: [url], ...settings };
  writeFileSync(join(service.folder, 'csvmill.json'), JSON.stringify(values));
  const watchers = Array.from({ length: copies }, () => service.watch());
  const workers = Array.from({ length: copies }, () => service.work(flags));
  await Promise.all([
    ...watchers.map((watcher) => watcher.logged('watching')),
    ...workers.map((worker) => worker.logged('working')),
  ]);
  const countDeliveries = async () => (await readFeed(service.client, FEED))?.deliveries;
  return {
    ...service,
    messages,
    countDeliveries,
    /** Each message as the changes that it tells of. */
    told: () =>
      messages.map(({ events }) => events.map(({ type, alert }) => `${type} ${alert.kind}`).join()),
    deliver: (day: number, shape = {}) =>
      service.drop(`plant/day-${day}.csv`, readings(day, shape)),
    untilDeliveries: (count: number) => until(async () => (await countDeliveries()) === count, 180),
  };
}

/** The dashboard's first page, and the row of the feed in its list. */
async function openPage(service) {
  const [dashboard, browser] = await Promise.all([openDashboard(service), openBrowser()]);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  await page.goto(dashboard.url);
  const row = page.getByRole('region', { name: 'Feeds' }).getByRole('row', { name: FEED });
  return { page, row };
}

describe.skipIf(!findTool('chromium'))('an operator', () => {
  it('sees one alert and gets one message when a delivery has 40% of the rows', async () => {
    const service = await startService();
    const { messages, told, deliver } = service;
    // All at once, since evenly spaced drops would teach a rhythm by which the feed turns late.
    for (let day = 1; day <= 10; day++) deliver(day);
    const { page, row } = await openPage(service);
    await service.untilDeliveries(10);
    await row.getByText('10 deliveries').waitFor();
    expect(await row.locator('.state').textContent()).toBe('ok');
    expect(messages).toEqual([]);

    deliver(11, { rows: 40 });
    await row.getByText('alert', { exact: true }).waitFor();
    await row.getByRole('link').click();
    const alerts = page.getByRole('list', { name: 'Open alerts' }).getByRole('listitem');
    await alerts.first().waitFor();
    expect(await alerts.allTextContents()).toEqual([
      expect.stringMatching(/^rows The delivery has 40 rows\. Usual is .*plant\/day-11\.csv/),
    ]);
    await until(() => messages.length > 0);
    const alert = { kind: 'rows', file: 'plant/day-11.csv' };
    expect(messages).toMatchObject([
      { format: 1, id: expect.any(String), events: [{ type: 'opened', feed: FEED, alert }] },
    ]);
    expect(await alerts.textContent()).toContain(messages[0].events[0].alert.message);

    // Messages keep their order, so a second one of the opening would come before the clearing.
    deliver(12);
    await page.getByRole('heading', { name: `${FEED} ok` }).waitFor();
    expect(await alerts.count()).toBe(0);
    await until(() => told().includes('cleared rows'));
    expect(told()).toEqual(['opened rows', 'cleared rows']);
  });

  it('sees a feed that stops turn late, and recover when it delivers again', async () => {
    const files = [{ match: FEED, feed: true, expectEvery: '3s' }];
    const service = await startService({ settings: { files } });
    const { messages, deliver } = service;
    deliver(1);
    const { row } = await openPage(service);
    await service.untilDeliveries(1);
    const { latestAt } = await readFeed(service.client, FEED);
    // A slow start can make the feed late before its first delivery too.
    const events = () => messages.flatMap((message) => message.events);
    const { alert } = await until(() =>
      events().find((event) => event.type === 'opened' && event.alert.openedAt >= latestAt + 6000),
    );
    expect(alert.kind).toBe('late');
    await row.getByText(alert.message).waitFor();
    expect(await row.locator('.state').textContent()).toBe('late');

    // The feed goes on delivering, or it could be late again before the page has reloaded its data.
    let delivered = 1;
    await until(async () => {
      if ((await service.countDeliveries()) === delivered) deliver(++delivered);
      return (await row.locator('.state').textContent()) === 'ok';
    });
    const changes = () =>
      events().flatMap((event) => (event.alert.id === alert.id ? event.type : []));
    await until(() => changes().includes('cleared'));
    expect(changes()).toEqual(['opened', 'cleared']);
  });
});

it('tells of unusual values without a figure of the data under --redact', async () => {
  const service = await startService({ flags: ['--redact'], copies: 1 });
  for (let day = 1; day <= 8; day++) service.deliver(day);
  service.deliver(9, { level: 7000 });
  await service.untilDeliveries(9);
  const [{ events }] = await until(() => service.messages.length > 0 && service.messages);
  expect(events).toEqual([
    {
      ...{ id: expect.any(String), type: 'opened', feed: FEED, at: expect.any(Number) },
      alert: {
        ...{ id: expect.any(String), openedAt: expect.any(Number) },
        ...{ kind: 'values', file: 'plant/day-9.csv', column: 'level' },
        message: expect.stringMatching(/^\D*higher mean than usual\D*$/),
        note: expect.stringMatching(/higher mean than usual\. See line \d+\D+line \d+\D+$/),
      },
    },
  ]);
});
