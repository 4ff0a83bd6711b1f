import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { csvmill } from '../support/command.js';
import { startRedis } from '../support/redis.js';
import { testService } from '../support/service-test.js';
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
  const queue = service.client.queues.of('webhook');
  await until(async () => (await queue.getCompletedCount()) === 2);

  const received = calls.map(({ body }) => JSON.parse(body));
  expect(received.sort((a, b) => a.event.localeCompare(b.event))).toMatchObject([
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

it('keeps a worker from starting with an address that can never be called', async () => {
  const { env } = await testService();
  const ended = await csvmill(['work', '--webhook', 'http://me:hidden%@127.0.0.1/'], { env });
  expect(ended).toMatchObject({ code: 2, stderr: expect.stringMatching(/--webhook: .*%25/) });
  expect(ended.stderr).not.toContain('hidden');
});

describe('after a pause', () => {
  async function hookedService() {
    const received: string[] = [];
    const receiver = createServer(async (request, response) => {
      received.push(JSON.parse(await text(request)).file);
      response.end();
    }).listen(0, '127.0.0.1');
    await once(receiver, 'listening');
    onTestFinished(() => void receiver.close());
    const service = await testService();
    const { redis, prefix } = service.client;
    const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}`;
    return {
      ...service,
      received,
      cursorKey: `${prefix}:webhook-cursor`,
      workWithHook: () => service.work(['--webhook', url]),
      /** Notes an ending as a worker does. */
      async end(file: string) {
        await redis.hincrby(`${prefix}:counters`, 'done', 1);
        return redis.xadd(`${prefix}:endings`, '*', 'file', file, 'state', 'done');
      },
    };
  }

  it('that outlasts every time limit in Redis, no ending is repeated or left out', async () => {
    const { client, received, cursorKey, workWithHook, end } = await hookedService();
    // Earlier versions stored the cursor with a time limit.
    await client.redis.set(cursorKey, await end('sent.csv'), 'EX', 3600);
    const id = await end('before.csv');
    const worker = workWithHook();
    await until(
      async () => received.length > 0 && (await client.redis.get(cursorKey)).includes(id),
    );
    await until(() => client.queues.of('webhook').getCompletedCount());

    worker.signal('SIGSTOP');
    for (const key of await client.redis.keys('*')) {
      if ((await client.redis.pttl(key)) > 0) await client.redis.del(key);
    }
    await end('during.csv');
    worker.signal('SIGCONT');

    await until(async () => (await client.queues.of('webhook').getCompletedCount()) >= 2);
    expect(received).toEqual(['before.csv', 'during.csv']);
    expect(worker.log).not.toContain('missed');
  });

  it('in which more files ended than Redis keeps, the log says so', async () => {
    const { client, received, cursorKey, workWithHook, end } = await hookedService();
    await client.redis.set(cursorKey, await end('sent.csv'));
    await end('dropped.csv');
    await end('kept.csv');
    await client.redis.xtrim(`${client.prefix}:endings`, 'MAXLEN', 1);
    await workWithHook().logged('the webhook may have missed files');
    await until(() => received.length > 0);
    expect(received).toEqual(['kept.csv']);
  });
});
