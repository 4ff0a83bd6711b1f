import { cpSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  FeedDecisions,
  readDeliveries,
  readFeed,
  readFeedOfFile,
  readFeeds,
} from '@csvmill/feed-store';
import { rerunFile } from '@csvmill/queue';
import { checkSettings, matchesPattern, recipeOf, settingsFor } from '@csvmill/settings';
import { describe, expect, it } from 'vitest';
import { feedService } from '../support/feeds.js';
import { until } from '../support/service.js';

const NAME = 'plant/day-*.csv';

function table(day: number, rows = 100) {
  const lines = Array.from(
    { length: rows },
    (_, row) => `${20 + ((row * 37 + day * 11) % 101) / 10},${day}x${row}`,
  );
  return `level,note\n${lines.join('\n')}\n`;
}

describe('the history of a feed', () => {
  it('keeps one alert through reruns, a lost worker and a wiped Redis, until it is accepted', async () => {
    const service = await feedService(NAME);
    const { client, feedWhen, events, feeds } = service;
    service.watch();
    const first = service.work();
    for (let day = 1; day <= 10; day++) service.drop(`plant/day-${day}.csv`, table(day));
    const sound = await feedWhen(({ deliveries }) => deliveries === 10);
    expect(sound).toMatchObject({ state: 'ok', latest: 'plant/day-10.csv', alerts: [] });
    expect(sound.recent.map(({ file }) => Number(/\d+/.exec(file)))).toEqual([
      1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
    ]);
    expect((await service.status('plant/day-10.csv'))?.summary?.drift).toBeUndefined();
    const { pattern } = await readFeedOfFile(client, 'plant/day-3.csv');
    expect(
      ['plant/day-44.csv', 'plant/day-x.csv'].map((file) => matchesPattern(pattern, file)),
    ).toEqual([true, false]);

    service.work();
    service.drop('plant/day-11.csv', table(11, 40));
    const { alerts } = await feedWhen(({ state }) => state === 'alert');
    expect(alerts).toMatchObject([{ kind: 'rows', file: 'plant/day-11.csv' }]);
    expect((await feeds()).stdout).toContain(alerts[0].message);

    await first.stop();
    await rerunFile(client, 'plant/day-11.csv');
    service.drop('plant/day-12.csv', table(12, 40));
    await feedWhen(({ deliveries }) => deliveries === 12);
    const [acknowledged] = JSON.parse(
      (await feeds(NAME, '--acknowledge', alerts[0].id, '--json')).stdout,
    );
    expect(acknowledged).toMatchObject({
      state: 'ok',
      deliveries: 12,
      alerts: [{ id: alerts[0].id }],
    });
    expect(acknowledged.alerts[0].acknowledged).toBeDefined();
    expect(await events()).toEqual(['opened rows']);

    const history = await readDeliveries(client, NAME, { limit: 100 });
    await client.redis.flushall();
    expect({ ...(await feedWhen(() => true)), dataset: null }).toEqual({
      ...acknowledged,
      dataset: null,
    });
    await service.reach('plant/day-12.csv', 'done');
    await service.untilFollowed();
    expect(await readDeliveries(client, NAME, { limit: 100 })).toEqual(history);
    expect(await events()).toEqual([]);

    expect((await feeds(NAME, '--accept', 'plant/day-99.csv')).stderr).toContain('no delivery');
    await new FeedDecisions(client).accept(NAME, { file: 'plant/day-12.csv' }, 'operator');
    expect((await readFeed(client, NAME))?.alerts).toEqual([]);
    expect(await events()).toEqual(['cleared rows']);
  });

  it('turns late, recovers, shows a failure, and counts an overwritten file after a wipe', async () => {
    const files = [
      { match: 'now.csv', feed: true, expectEvery: '2s' },
      { match: 'other/*', feed: false },
    ];
    const service = await feedService(NAME, { files, dataset: false });
    const { client, events } = service;
    const feedWhen = (check) => service.feedWhen(check, 'now.csv');
    service.watch();
    const worker = service.work();
    for (const day of [1, 2, 3]) service.drop(`other/${day}.csv`, table(day));
    expect(await feedWhen(({ state }) => state === 'late')).toMatchObject({
      deliveries: 0,
      latest: null,
    });
    service.drop('now.csv', table(1));
    await feedWhen(({ deliveries }) => deliveries === 1);
    expect((await events()).slice(0, 2)).toEqual(['opened late', 'cleared late']);
    await feedWhen(({ state }) => state === 'late');

    await worker.stop('SIGTERM');
    files[0].expectEvery = '1d';
    writeFileSync(join(service.folder, 'csvmill.json'), JSON.stringify({ files, dataset: false }));
    service.work();
    await feedWhen(({ state }) => state === 'ok');
    service.drop('now.csv', '');
    expect((await feedWhen(({ state }) => state === 'alert')).alerts[0].message).toContain(
      'empty-file',
    );
    service.drop('now.csv', table(2));
    const feed = await feedWhen(({ deliveries }) => deliveries === 2);
    expect(feed.state).toBe('ok');

    const { endedAt } = await service.reach('now.csv', 'done');
    utimesSync(join(service.inbox, 'now.csv'), new Date(), new Date());
    await until(async () => (await service.status('now.csv'))?.endedAt > endedAt);
    await service.untilFollowed();
    expect(await readFeeds(client)).toEqual([feed]);
    await client.redis.flushall();
    expect(await feedWhen(() => true)).toEqual(feed);
  });

  it('is rebuilt from the results of format 1, with their arrival times', async () => {
    const service = await feedService(NAME);
    cpSync('test/fixtures/format-1/service', service.folder, { recursive: true });
    service.work();
    const feed = await service.feedWhen(() => true, 'feed/*.csv');
    expect(feed).toMatchObject({ deliveries: 2, latest: 'feed/2.csv', state: 'ok' });
    const [delivery] = await readDeliveries(service.client, 'feed/*.csv', {
      limit: 1,
      before: feed.latestAt,
    });
    const path = join(service.out, '.csvmill/receipts/587dda53b64de208258e599d83051383');
    const waited = JSON.parse(readFileSync(path, 'utf8')).endedAt - delivery.arrivedAt;
    expect(waited).toBeGreaterThan(0);
    expect(waited).toBeLessThan(60_000);
    expect(delivery).toMatchObject({ file: 'feed/1.csv', rows: 28, span: { kind: 'time' } });
    expect(delivery.columns.filter(({ isMeasure }) => isMeasure)).toMatchObject([
      { name: 'height (cm)' },
    ]);
    expect(await service.events()).toEqual([]);
  });

  it('takes expectEvery as a time or as seconds, which outdates no results', () => {
    const recipe = (values) => recipeOf(settingsFor(checkSettings(values), 'a.csv'), '1');
    for (const expectEvery of ['90s', '1h30m', 60, '60'])
      expect(recipe({ expectEvery })).toBe(recipe({}));
    for (const expectEvery of ['soon', '0s', -1])
      expect(() => recipe({ expectEvery })).toThrow('expected a time');
  });
});
