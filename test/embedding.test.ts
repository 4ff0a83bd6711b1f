import { execFile } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { expectSameAsRun, testService } from './support/service-test.js';
import { weatherTable } from './support/tables.js';

// The program has to end by itself, which it does only if csvmill leaves nothing open.
const PROGRAM = `
import { Redis } from 'ioredis';
const { startWatcher, startWorker } = await import(process.argv[1]);
const { url, ...settings } = JSON.parse(process.argv[2]);

const client = new Redis(url);
const watcher = await startWatcher({ ...settings, redis: url, restSeconds: 0.1 });
let onEnd;
const ending = new Promise((resolve) => (onEnd = resolve));
const worker = await startWorker({ ...settings, redis: client, concurrency: 1, onEnd });
const ended = await ending;
const seen = await watcher.status('a.csv');
const refusal = await startWorker({ redis: url, concurrency: 0 }).catch((error) => error.name);
await Promise.all([watcher.close(), worker.close(), worker.close()]);

console.log(JSON.stringify({ ended, seen, refusal, ping: await client.ping() }));
await client.quit();
`;

it("embeds a watcher by URL and a worker on the caller's client, which stays open", async () => {
  const service = await testService();
  service.drop('a.csv', weatherTable(1));
  const { inbox, out, redis } = service;
  const args = [
    `${pathToFileURL('dist/library.js')}`,
    JSON.stringify({ inbox, out, url: redis.url }),
  ];
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '--eval', PROGRAM, ...args],
    { timeout: 90_000 },
  );

  const done = { file: 'a.csv', state: 'done', summary: { rows: 40 } };
  const expected = { ended: done, seen: done, refusal: 'UsageError', ping: 'PONG' };
  expect(JSON.parse(stdout)).toMatchObject(expected);
  expect(stderr).toBe('');
  await expectSameAsRun(service, ['a.csv']);
});
