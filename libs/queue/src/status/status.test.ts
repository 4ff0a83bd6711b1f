import { randomUUID } from 'node:crypto';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { startRedis } from '../../../../test/support/redis.js';
import { readHeads } from '../jobs/heads.js';
import { priorityOf } from '../jobs/priority.js';
import { readStageLoads } from '../jobs/queue-state.js';
import { openMill, type Mill } from '../mill.js';
import { enqueueFile, noticeFile, removeFile } from './arrivals.js';
import { readCounters, readEndings, readThroughput } from './counters.js';
import { cancelFile, rerunFile } from './orders.js';
import { listFiles, readBacklog, readStatus } from './queries.js';
import { beginTask, completeRun, failRun, finishTask } from './runs.js';
import type { Step } from './step.js';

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

async function newMill() {
  const flow = { stages: STAGES, first: FIRST };
  const mill = await openMill({ redis: server.url, prefix: randomUUID(), flow });
  onTestFinished(mill.close);
  return mill;
}

/** Empties a stage's queue, and gives the data of its jobs. */
async function takeJobs(mill: Mill, stage: string) {
  const jobs = await mill.queues.of(stage).getPrioritized();
  await mill.queues.of(stage).drain();
  return jobs.map((job) => job.data);
}

async function queued(mill: Mill, identity = 'v1') {
  await enqueueFile(mill, version(identity));
  return (await takeJobs(mill, 'open'))[0];
}

describe('a status record', () => {
  it('starts one run for one version, however often that is reported', async () => {
    const mill = await newMill();
    const answers = await Promise.all([1, 2, 3].map(() => enqueueFile(mill, version('v1'))));
    expect(answers.filter(Boolean)).toHaveLength(1);
    expect(await noticeFile(mill, version('v1'))).toBe(false);
    expect(await takeJobs(mill, 'open')).toHaveLength(1);
  });

  it('counts a task once, and adds the next jobs again if it is repeated', async () => {
    const mill = await newMill();
    const job = await queued(mill);
    await beginTask(mill, job);
    await finishTask(mill, job, { milliseconds: 5, next: PARTS });
    const [part, other] = await takeJobs(mill, 'part');
    for (const milliseconds of [8, 9]) await finishTask(mill, part, { milliseconds, next: FIRST });
    expect(await readStatus(mill, 'a')).toMatchObject({
      state: 'running',
      stage: 'part',
      progress: 0.6,
      stageMilliseconds: { open: 5, part: 8 },
    });

    expect(await failRun(mill, part, FAILURE)).toBe(false);
    expect(await beginTask(mill, job)).toBe('finished');
    expect(await takeJobs(mill, 'part')).toEqual([other]);
  });

  it.each([
    ['changed', (mill: Mill) => noticeFile(mill, version('v2'))],
    ['queued anew', (mill: Mill) => enqueueFile(mill, version('v2'))],
    ['removed', (mill: Mill) => removeFile(mill, 'a')],
    ['cancelled', (mill: Mill) => cancelFile(mill, 'a')],
  ])('is closed to the jobs of a run whose file was %s', async (_, overtake) => {
    const mill = await newMill();
    const job = await queued(mill);
    await overtake(mill);
    const before = await readStatus(mill, 'a');
    expect(await beginTask(mill, job)).toBe('stale');
    await finishTask(mill, job, { milliseconds: 1, next: PARTS });
    expect(await completeRun(mill, job, DONE)).toBe(false);
    expect(await failRun(mill, job, FAILURE)).toBe(false);
    expect(await readStatus(mill, 'a')).toEqual(before);
    expect(await takeJobs(mill, 'part')).toEqual([]);
  });

  it('is rerun only once it has ended, and keeps its last four runs', async () => {
    const mill = await newMill();
    let job = await queued(mill);
    expect(await rerunFile(mill, 'a')).toBe(false);
    for (let run = 0; run < 6; run++) {
      await (run === 5 ? failRun(mill, job, FAILURE) : completeRun(mill, job, DONE));
      await rerunFile(mill, 'a', { from: 'part' });
      [job] = await takeJobs(mill, 'open');
    }
    expect(await beginTask(mill, job)).toMatchObject({ force: true, from: 'part' });
    const done = { state: 'done', sha256: 'abc' };
    expect(await readStatus(mill, 'a')).toMatchObject({
      results: 'a.results',
      earlierRuns: [{ state: 'failed', code: 'bad' }, done, done, done],
    });
  });

  it('counts as failed in its stage only until it is taken up again or removed', async () => {
    const mill = await newMill();
    const failed = async () => (await readStageLoads(mill))[0].failed;
    await failRun(mill, await queued(mill, 'v1'), FAILURE);
    expect(await failed()).toBe(1);
    await rerunFile(mill, 'a');
    expect(await failed()).toBe(0);
    await cancelFile(mill, 'a');
    expect(await failed()).toBe(1);
    await removeFile(mill, 'a');
    expect(await failed()).toBe(0);
  });

  it('keeps the indexes, counters and endings in step', async () => {
    const mill = await newMill();
    await completeRun(mill, await queued(mill, 'v1'), DONE);
    await failRun(mill, await queued(mill, 'v2'), FAILURE);
    await noticeFile(mill, version('v1', 'b'));

    const { counts } = await readBacklog(mill);
    expect(counts).toEqual({ waiting: 1, queued: 0, running: 0, done: 0, failed: 1, removed: 0 });
    expect(await listFiles(mill, { state: 'failed' })).toEqual(['a']);
    expect(await listFiles(mill, { offset: 1, limit: 1 })).toEqual(['b']);
    expect(await readCounters(mill)).toEqual({
      ...{ done: 1, failed: 1, rows: 7, bytes: 100, drifted: 0, failures: { bad: 1 } },
      stages: { open: { buckets: [0, 1, 0, 0, 0, 0, 0, 0, 0], seconds: 0.03 } },
    });
    expect((await readThroughput(mill, 90)).reduce((sum, { rows }) => sum + rows, 0)).toBe(7);
    const [first] = await readEndings(mill);
    expect(await readEndings(mill, first.id)).toMatchObject([{ file: 'a', state: 'failed' }]);
  });
});

it("reads the priority of a queue's next job from BullMQ's keys, unless it is paused", async () => {
  const mill = await newMill();
  await enqueueFile(mill, version('v1'));
  const priority = priorityOf(STAGES, 'open', { bytes: 100, background: false });
  expect(await readHeads(mill, STAGES, 10)).toEqual([{ stage: 'open', priority }]);
  await mill.queues.of('open').pause();
  expect(await readHeads(mill, STAGES, 10)).toEqual([]);
});
