import { randomUUID } from 'node:crypto';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { startRedis } from '../../../../test/support/redis.js';
import { readStageLoads } from '../jobs/queue-state.js';
import { openQueueClient, type QueueClient } from '../queue-client.js';
import { enqueueFile, noticeFile, removeFile } from './arrivals.js';
import { readEndings } from '../../../../test/support/endings.js';
import { readCounters, readThroughput } from './counters.js';
import { cancelFile, rerunFile } from './operator-actions.js';
import { listFiles, readBacklog, readStatus } from './queries.js';
import { beginTask, completeRun, failRun, finishTask } from './runs.js';
import type { Step } from '../queues/step.js';

const server = await startRedis();
afterAll(server.close);

const STAGES = ['open', 'part'];
const FIRST: Step = { tasks: [{ stage: 'open', id: 'open' }], progress: [0, 0.2] };
const PARTS: Step = {
  tasks: ['p0', 'p1'].map((id) => ({ stage: 'part', id })),
  progress: [0.2, 1],
};
const COUNTS = { rows: 7, columns: 1, repairedRows: 0, rejectedRows: 0, warningCount: 0 };
const OUTCOME = {
  sha256: 'abc',
  results: 'a.results',
  recipe: 'r',
  summary: { ...COUNTS, warnings: [] },
};
const DONE = { outcome: OUTCOME, milliseconds: 30, unchanged: false };
const FAILURE = { code: 'bad', message: 'It is "bad".', remedy: 'Mend it.' };
const version = (identity: string, file = 'a') => ({ file, identity, bytes: 100 });

async function newClient() {
  const flow = { stages: STAGES, first: FIRST };
  const client = await openQueueClient({ redis: server.url, prefix: randomUUID(), flow });
  onTestFinished(client.close);
  return client;
}

/** Empties a stage's queue, and gives the data of its jobs. */
async function takeJobs(client: QueueClient, stage: string) {
  const jobs = await client.queues.of(stage).getPrioritized();
  await client.queues.of(stage).drain();
  return jobs.map((job) => job.data);
}

async function queued(client: QueueClient, identity = 'v1') {
  await enqueueFile(client, version(identity));
  return (await takeJobs(client, 'open'))[0];
}

describe('a status record', () => {
  it('starts one run for one version, however often that is reported', async () => {
    const client = await newClient();
    const answers = await Promise.all([1, 2, 3].map(() => enqueueFile(client, version('v1'))));
    expect(answers.filter(Boolean)).toHaveLength(1);
    expect(await noticeFile(client, version('v1'))).toBe(false);
    expect(await takeJobs(client, 'open')).toHaveLength(1);
  });

  it('counts a task once, and adds the next jobs again if it is repeated', async () => {
    const client = await newClient();
    const job = await queued(client);
    await beginTask(client, job);
    await finishTask(client, job, { milliseconds: 5, next: PARTS });
    const [part, other] = await takeJobs(client, 'part');
    for (const milliseconds of [8, 9])
      await finishTask(client, part, { milliseconds, next: FIRST });
    expect(await readStatus(client, 'a')).toMatchObject({
      state: 'running',
      stage: 'part',
      progress: 0.6,
      stageMilliseconds: { open: 5, part: 8 },
    });

    expect(await failRun(client, part, FAILURE)).toBe(false);
    expect(await beginTask(client, job)).toBe('finished');
    expect(await takeJobs(client, 'part')).toEqual([other]);
  });

  it.each([
    ['changed', (client: QueueClient) => noticeFile(client, version('v2'))],
    ['queued anew', (client: QueueClient) => enqueueFile(client, version('v2'))],
    ['removed', (client: QueueClient) => removeFile(client, 'a')],
    ['cancelled', (client: QueueClient) => cancelFile(client, 'a')],
  ])('is closed to the jobs of a run whose file was %s', async (_, overtake) => {
    const client = await newClient();
    const job = await queued(client);
    await overtake(client);
    const before = await readStatus(client, 'a');
    expect(await beginTask(client, job)).toBe('stale');
    await finishTask(client, job, { milliseconds: 1, next: PARTS });
    expect(await completeRun(client, job, DONE)).toBe(false);
    expect(await failRun(client, job, FAILURE)).toBe(false);
    expect(await readStatus(client, 'a')).toEqual(before);
    expect(await takeJobs(client, 'part')).toEqual([]);
  });

  it('is rerun only once it has ended, and keeps its last four runs', async () => {
    const client = await newClient();
    let job = await queued(client);
    expect(await rerunFile(client, 'a')).toBe(false);
    for (let run = 0; run < 6; run++) {
      await (run === 5 ? failRun(client, job, FAILURE) : completeRun(client, job, DONE));
      await rerunFile(client, 'a', { from: 'part' });
      [job] = await takeJobs(client, 'open');
    }
    expect(await beginTask(client, job)).toMatchObject({ force: true, from: 'part' });
    const done = { state: 'done', sha256: 'abc' };
    expect(await readStatus(client, 'a')).toMatchObject({
      results: 'a.results',
      earlierRuns: [{ state: 'failed', code: 'bad' }, done, done, done],
    });
  });

  it('counts as failed in its stage only until it is taken up again or removed', async () => {
    const client = await newClient();
    const failed = async () => (await readStageLoads(client))[0].failed;
    await failRun(client, await queued(client, 'v1'), FAILURE);
    expect(await failed()).toBe(1);
    await rerunFile(client, 'a');
    expect(await failed()).toBe(0);
    await cancelFile(client, 'a');
    expect(await failed()).toBe(1);
    await removeFile(client, 'a');
    expect(await failed()).toBe(0);
  });

  it('keeps the indexes, counters and endings in step', async () => {
    const client = await newClient();
    await completeRun(client, await queued(client, 'v1'), DONE);
    await failRun(client, await queued(client, 'v2'), FAILURE);
    await noticeFile(client, version('v1', 'b'));

    const { counts } = await readBacklog(client);
    expect(counts).toEqual({ waiting: 1, queued: 0, running: 0, done: 0, failed: 1, removed: 0 });
    expect(await listFiles(client, { state: 'failed' })).toEqual(['a']);
    expect(await listFiles(client, { offset: 1, limit: 1 })).toEqual(['b']);
    expect(await readCounters(client)).toEqual({
      ...{ done: 1, failed: 1, rows: 7, bytes: 100, drifted: 0, failures: { bad: 1 } },
      stages: { open: { buckets: [0, 1, 0, 0, 0, 0, 0, 0, 0], seconds: 0.03 } },
    });
    expect((await readThroughput(client, 90)).reduce((sum, { rows }) => sum + rows, 0)).toBe(7);
    const [first] = await readEndings(client);
    expect(await readEndings(client, first.id)).toMatchObject([{ file: 'a', state: 'failed' }]);
  });
});
