// The queues beside the stages: their jobs are light, and run in the worker's own process.
import { Worker, type Job, type Queue } from 'bullmq';
import { messageOf, type Log } from '../log.js';
import type { QueueClient } from '../queue-client.js';
import { repeat, within } from '../repeat.js';

export const SIDE_QUEUES = ['schedules', 'webhook', 'datasets', 'database'] as const;
type SideQueue = (typeof SIDE_QUEUES)[number];

export function sideQueue<Data>(client: QueueClient, name: SideQueue): Queue<Data> {
  return client.queues.of(name) as Queue<unknown> as Queue<Data>;
}

export interface SideWork<Data> {
  name: SideQueue;
  concurrency: number;
  lockSeconds: number;
  log: Log;
  /** `stopped` is aborted when the worker stops; the job is then left to another attempt. */
  processor: (job: Job<Data>, stopped: AbortSignal) => Promise<void>;
}

/** Works the queue until the returned function is called, which never waits long for Redis. */
export function workSideQueue<Data>(
  client: QueueClient,
  work: SideWork<Data>,
): () => Promise<void> {
  const lockDuration = Math.ceil(work.lockSeconds * 1000);
  const stop = new AbortController();
  const worker = new Worker<Data>(work.name, (job) => work.processor(job, stop.signal), {
    connection: client.redis,
    prefix: client.queues.prefixOf(work.name),
    concurrency: work.concurrency,
    lockDuration,
    stalledInterval: lockDuration,
    maxStalledCount: 100,
    runRetryDelay: 500,
    skipVersionCheck: true,
  });
  worker.on('error', (error) => work.log.debug({ queue: work.name }, messageOf(error)));
  return async () => {
    // Only a forced close ends while Redis is away.
    const closing = worker.close(true);
    stop.abort();
    await within(0.5, closing);
  };
}

export interface DueWork<Data> extends SideWork<Data> {
  lookSeconds: number;
  /** A job whose id is in the queue already is not added again, so no two of one id run at once. */
  listDue: () => Promise<{ name: string; id: string; data: Data }[]>;
}

/** Like `workSideQueue`, but also adds the jobs that are due. One that fails is added again while it is due. */
export function workWhenDue<Data>(client: QueueClient, work: DueWork<Data>): () => Promise<void> {
  const looking = repeat(work.lookSeconds, work.log, async () => {
    for (const { name, id, data } of await work.listDue()) {
      const once = { jobId: id, removeOnComplete: true, removeOnFail: true };
      await sideQueue<unknown>(client, work.name).add(name, data, once);
    }
  });
  const close = workSideQueue(client, work);
  return () => {
    looking.stop();
    return close();
  };
}
