import { randomUUID } from 'node:crypto';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { startRedis } from '../../../../test/support/redis.js';
import { openQueueClient } from '../queue-client.js';
import { JobFeed } from './job-feed.js';
import { setQueuesPaused } from './queue-state.js';

const server = await startRedis();
afterAll(server.close);

const STAGES = ['first', 'middle', 'last'];
const LARGE = 1e9;
const log = { debug() {}, info() {}, warn() {}, error() {} };
const never = () => new Promise(() => undefined);

async function newQueues() {
  const flow = { stages: STAGES, first: { tasks: [], progress: [0, 1] } };
  const client = await openQueueClient({ redis: server.url, prefix: randomUUID(), flow });
  onTestFinished(client.close);
  const started: string[] = [];
  const add = (file: string, stage: string, bytes = 1, background = '') =>
    client.queues.addStep(file, [
      file,
      `${bytes}`,
      background,
      JSON.stringify([{ stage, id: stage }]),
      [],
    ]);
  const work = (act = async () => ({ kind: 'over' })) => {
    const processor = (attempt) => {
      started.push(attempt.job.file);
      return act(attempt);
    };
    const options = { stages: STAGES, capacity: () => 1, lockSeconds: 60, maxRunning: 10, log };
    const feed = new JobFeed(client, { ...options, processor });
    onTestFinished(() => feed.close(0));
    return feed;
  };
  const expectStarted = (files: string[]) =>
    vi.waitFor(() => expect(started).toEqual(files), 20_000);
  return { client, started, add, work, expectStarted };
}

describe('a worker takes', () => {
  it.each([
    ['small', 1],
    ['large', LARGE],
  ])('late stages of %s files before early ones, and reruns last', async (_, bytes) => {
    const { add, work, expectStarted } = await newQueues();
    await add('rerun', 'first', 1, 'background');
    for (const stage of STAGES) await add(stage, stage, bytes);
    work();
    await expectStarted(['last', 'middle', 'first', 'rerun']);
  });

  it('a small file first, and then a large one in its turn', async () => {
    const { add, work, expectStarted } = await newQueues();
    await add('large', 'last', LARGE);
    for (const file of ['a', 'b']) await add(file, 'first');
    work();
    await expectStarted(['a', 'large', 'b']);
  });

  it('a handed-back job before those of any stage or lane', async () => {
    const { add, work, expectStarted } = await newQueues();
    await add('back', 'first', LARGE);
    const stopping = work(
      ({ signal }) => new Promise((done) => (signal.onabort = () => done({ kind: 'hand-back' }))),
    );
    await expectStarted(['back']);
    await add('new', 'first');
    await add('late', 'last');
    await stopping.close(0);
    work();
    await expectStarted(['back', 'back', 'late', 'new']);
  });

  it('jobs that nobody counted, also delayed ones', async () => {
    const { client, work, expectStarted } = await newQueues();
    await client.queues.of('first').add('a', { file: 'a' }, { priority: 3 });
    await client.queues.of('last').add('b', { file: 'b' }, { priority: 1, delay: 500 });
    work();
    await expectStarted(['a', 'b']);
  });

  it('no job from a paused queue until it is resumed', async () => {
    const { client, add, work, expectStarted } = await newQueues();
    await client.queues.of('last').pause();
    await add('paused', 'last');
    await add('a', 'first');
    work();
    await expectStarted(['a']);
    await setQueuesPaused(client, false);
    await expectStarted(['a', 'paused']);
  });

  it('more jobs while up to 32 wait for the disk', async () => {
    const { client, add, work, started } = await newQueues();
    for (let i = 0; i < 40; i++) await add(`f${i}`, 'last');
    const feed = work(({ freePlace }) => (freePlace(), never()));
    await vi.waitFor(() => expect(started).toHaveLength(33), 20_000);
    expect(await client.queues.of('last').count()).toBe(7);
    expect(feed.busy).toBe(1);
  });
});

describe("a file's next job", () => {
  /** Each job adds that of the next stage, with its own stage as the claim. */
  function inTurn(bytes: number, seen: string[]) {
    return async ({ job: { file, run, task }, claim = 'none', addNext }) => {
      seen.push(`${file} ${task.stage} after ${claim}`);
      const stage = STAGES[STAGES.indexOf(task.stage) + 1];
      const tasks = [{ stage, id: stage }];
      if (stage) await addNext({ file, run, bytes, background: false, tasks }, task.stage);
      return { kind: 'over' };
    };
  }

  it.each([
    ['follows at once, with its claim, if the file is small', 1, ['first', 'middle']],
    ['waits its turn if the file is large', LARGE, ['none', 'none']],
  ])('%s', async (_, bytes, [second, third]) => {
    const { add, work } = await newQueues();
    const seen: string[] = [];
    for (const file of ['a', 'b']) await add(file, 'first', bytes);
    work(inTurn(bytes, seen));
    const expected = ['a', 'b'].flatMap((file) => [
      `${file} first after none`,
      `${file} middle after ${second}`,
      `${file} last after ${third}`,
    ]);
    await vi.waitFor(() => expect(seen).toEqual(expected), 20_000);
  });

  it('stays in a paused queue while other files go on', async () => {
    const { client, add, work, expectStarted } = await newQueues();
    await client.queues.of('last').pause();
    for (const file of ['a', 'b']) await add(file, 'first');
    work(inTurn(1, []));
    await expectStarted(['a', 'a', 'b', 'b']);
    await setQueuesPaused(client, false);
    await expectStarted(['a', 'a', 'b', 'b', 'a', 'b']);
  });

  it('does not pass its claim to an older job of that stage', async () => {
    const { add, work } = await newQueues();
    const seen: string[] = [];
    await add('a', 'middle');
    work(async (attempt) => {
      if (seen.length === 0) await add('older', 'last');
      return inTurn(1, seen)(attempt);
    });
    const expected = ['a middle after none', 'older last after none', 'a last after none'];
    await vi.waitFor(() => expect(seen).toEqual(expected), 20_000);
  });
});
