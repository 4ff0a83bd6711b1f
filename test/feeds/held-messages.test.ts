// What people are told of a delivery that `hold` keeps out.
import { readDeliveries } from '@csvmill/feed-store';
import { messageAbout } from '@csvmill/feeds';
import { expect, it } from 'vitest';
import { feedService } from '../support/feeds.js';

const NAME = 'stock-*.csv';
const stock = (day: number, spelling = 'A-105') => {
  const rows = Array.from(
    { length: 20 },
    (_, at) => `A-${100 + at},${500 + 97 * ((7 * at) % 20) + ((day * at) % 11)}`,
  );
  return `article,on hand\n${rows.join('\n').replace('A-105', spelling)}\n`;
};

it('says that a delivery is held back and how it gets in, and gives a note for its sender', async () => {
  const service = await feedService(NAME, { hold: true });
  service.watch();
  service.work();
  for (let day = 1; day <= 7; day++)
    service.drop(`stock-${day}.csv`, stock(day, day === 7 ? 'a 105' : undefined));
  await service.feedWhen(({ deliveries }) => deliveries === 7);
  const { alerts } = await service.feedWhen(
    ({ dataset }) => dataset?.held.length === 1 && dataset.rows === 120,
  );
  const point = '- "A-105" of "article" is now written "a 105". See line 7.';
  expect(alerts).toMatchObject([
    { kind: 'keys', held: true, note: expect.stringContaining(point) },
  ]);

  const deliveries = (await readDeliveries(service.client, NAME, { limit: 2 })).slice(-2);
  expect(deliveries.map(({ held, note }) => [held, note])).toEqual([
    [undefined, undefined],
    [true, alerts[0].note],
  ]);
  expect(deliveries[1]).not.toHaveProperty('detail');

  const { redis, prefix } = service.client;
  const [[id, [, json]]] = await redis.xrange(`${prefix}:feed-events`, '-', '+');
  const { paragraphs } = messageAbout([{ ...JSON.parse(json), id }]).wording;
  expect(paragraphs[0].lines.at(-1)).toMatch(/held back from the dataset.*accept.*same name/);
  expect(paragraphs[1].lines).toContain(point);

  const { stdout } = await service.feeds(NAME);
  for (const text of [
    '120 rows',
    'Held back: stock-7.csv',
    `csvmill feeds '${NAME}' --accept 'stock-7.csv'`,
    point,
  ]) {
    expect(stdout).toContain(text);
  }

  await service.feeds(NAME, '--accept', 'stock-7.csv');
  await service.feedWhen((feed) => feed.alerts.length === 0 && feed.dataset.rows === 140);
  expect((await service.feeds(NAME)).stdout).not.toMatch(/held|note/i);
});
