import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { startRedis } from '../support/redis.js';
import { openService, until } from '../support/service.js';

it('reports done and failed files once each, signed, after the receiver has been failing', async () => {
  const calls: { body: string; headers: IncomingHttpHeaders }[] = [];
  let refusals = 0;
  const receiver = createServer(async (request, response) => {
    const body = await text(request);
    if (refusals++ < 3) response.statusCode = 503;
    else calls.push({ body, headers: request.headers });
    response.end();
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  const { port } = receiver.address() as AddressInfo;
  const redis = await startRedis();
  const service = await openService(redis.url);
  onTestFinished(async () => {
    await service.close();
    await redis.close();
    receiver.close();
  });

  const hook = ['--webhook', `http://me:hidden@127.0.0.1:${port}/hidden`, '--webhook-secret=key'];
  const workers = [service.work(hook), service.work(hook)];
  service.watch();
  service.drop('good.csv', 'x\n1\n2\n');
  service.drop('empty.csv', '');
  const queue = service.mill.queues.of('webhook');
  await until(async () => (await queue.getCompletedCount()) === 2);

  const told = calls.map(({ body }) => JSON.parse(body));
  expect(told.sort((a, b) => a.event.localeCompare(b.event))).toMatchObject([
    { event: 'done', file: 'good.csv', status: { summary: { rows: 2 } } },
    { event: 'failed', file: 'empty.csv', status: { error: { code: 'empty-file' } } },
  ]);
  for (const { body, headers } of calls) {
    expect(headers).toMatchObject({
      'x-csvmill-signature': `sha256=${createHmac('sha256', 'key').update(body).digest('hex')}`,
      authorization: `Basic ${btoa('me:hidden')}`,
    });
  }
  const log = workers.map((worker) => worker.log).join('');
  expect(log).toContain('it answered 503');
  expect(log).not.toContain('hidden');
});
