// The queues beside the stages: their jobs are light, and run in the worker's own process.
import { Worker, type Processor, type Queue } from 'bullmq';
import { messageOf, type Log } from '../log.js';
import type { Mill } from '../mill.js';
import { within } from '../repeat.js';

export const SIDE_QUEUES = ['schedules', 'webhook'] as const;
type SideQueue = (typeof SIDE_QUEUES)[number];

export function sideQueue<Data>(mill: Mill, name: SideQueue): Queue<Data> {
  return mill.queues.of(name) as Queue<unknown> as Queue<Data>;
}

export interface SideWork<Data> {
  name: SideQueue;
  concurrency: number;
  lockSeconds: number;
  log: Log;
  processor: Processor<Data>;
}

/** Works the queue until the returned function is called, which never waits long for Redis. */
export function workSideQueue<Data>(mill: Mill, work: SideWork<Data>): () => Promise<void> {
  const lockDuration = Math.ceil(work.lockSeconds * 1000);
  const worker = new Worker<Data>(work.name, work.processor, {
    connection: mill.redis,
    prefix: mill.prefix,
    concurrency: work.concurrency,
    lockDuration,
    stalledInterval: lockDuration,
    maxStalledCount: 100,
    runRetryDelay: 500,
    skipVersionCheck: true,
  });
  worker.on('error', (error) => work.log.debug({ queue: work.name }, messageOf(error)));
  return async () => {
    await within(0.5, worker.pause());
    await within(0.5, worker.close(true));
  };
}
