// What the tests of the service share.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { destinationOf, STAGES } from '@csvmill/pipeline';
import { expect, onTestFinished } from 'vitest';
import { csvmill } from './command.js';
import { contentsOf, temporaryFolder } from './folder.js';
import { startRedis, type RedisOptions } from './redis.js';
import { withoutDrift } from './without-drift.js';
import { openService, QUICK, scratchFolders, until, type Service } from './service.js';

/** A service on the given Redis. It ends with the test, whose failure prints its logs. */
export async function serviceOn(redisUrl: string, environment: object = QUICK) {
  const service = await openService(redisUrl, environment);
  onTestFinished(async ({ task }) => {
    await service.close();
    if (task.result?.state !== 'fail') return;
    console.log(service.roles.map(({ log }) => log.slice(-6000)).join('\n'));
  });
  return service;
}

/** The same with a Redis of its own. */
export async function testService(environment: object = QUICK, redisOptions?: RedisOptions) {
  const redis = await startRedis(redisOptions);
  onTestFinished(redis.close);
  return { ...(await serviceOn(redis.url, environment)), redis };
}

export function sha256(content: string | Uint8Array) {
  return createHash('sha256').update(content).digest('hex');
}

export function resultsOf({ out }: Service, file: string) {
  return contentsOf(destinationOf(out, file));
}

/** What `csvmill run` made of an input, by its name and content. Many tests use the same few. */
const references = new Map<string, Record<string, string>>();

/** Holds the published results, byte for byte, to what `csvmill run` makes of the inbox now. */
export async function expectSameAsRun(service: Service, files: string[]) {
  const keyOf = (file: string) => `${sha256(readFileSync(join(service.inbox, file)))} ${file}`;
  if (!files.every((file) => references.has(keyOf(file)))) {
    const out = temporaryFolder();
    await csvmill(['run', service.inbox, '--out', out]);
    for (const file of files) references.set(keyOf(file), contentsOf(destinationOf(out, file)));
  }
  for (const file of files) {
    const [results, wanted] = withoutDrift(resultsOf(service, file), references.get(keyOf(file)));
    expect(results, file).toEqual(wanted);
  }
}

/** Waits until no job is open and no scratch folder is left. */
export async function untilTidy(service: Service) {
  const open = (stage: string) =>
    service.client.queues
      .of(stage)
      .getJobCountByTypes('waiting', 'prioritized', 'delayed', 'active');
  await until(async () => (await Promise.all(STAGES.map(open))).every((count) => count === 0));
  await until(() => scratchFolders(service).length === 0);
}
