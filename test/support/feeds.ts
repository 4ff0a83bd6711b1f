// A service with helpers for the tests of feeds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFeed } from '@csvmill/feed-store';
import { csvmill } from './command.js';
import { testService } from './service-test.js';
import { until } from './service.js';

export async function feedService(feedName: string, settings?: object) {
  const service = await testService();
  const { client, folder, env } = service;
  if (settings) writeFileSync(join(folder, 'csvmill.json'), JSON.stringify(settings));
  return {
    ...service,
    feedWhen: (check, name = feedName) =>
      until(async () => {
        const feed = await readFeed(client, name);
        return feed && check(feed) ? feed : undefined;
      }, 40),
    events: async () =>
      (await client.redis.xrange(`${client.prefix}:feed-events`, '-', '+'))
        .map(([, [, json]]) => JSON.parse(json))
        .map(({ type, alert }) => `${type} ${alert.kind}`),
    untilFollowed: () =>
      until(async () => {
        const { cursor = '0-0' } =
          JSON.parse(await client.redis.get(`${client.prefix}:feeds-position`)) ?? {};
        return (
          (await client.redis.xrange(`${client.prefix}:changes`, `(${cursor}`, '+')).length === 0
        );
      }),
    feeds: (...args: string[]) => csvmill(['feeds', ...args], { cwd: folder, env }),
  };
}
