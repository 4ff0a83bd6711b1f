// A worker's hold on one job: renews its lock while it runs, and tells BullMQ how it ended.
import { UnrecoverableError, type Job } from 'bullmq';
import type { Log } from '../log.js';
import type { QueueClient } from '../queue-client.js';
import { repeat } from '../repeat.js';
import { isCurrentRun, type Claim } from '../status/runs.js';
import { FRONT } from '../queues/priority.js';
import type { DueTasks, QueueTask, TaskReference } from '../queues/step.js';

/** Times the starts so far: short, but a job that is killed again and again does not spin. */
const INTERRUPTED_PAUSE_MILLISECONDS = 200;
/** A timer may fire a moment before the time at which BullMQ takes a delayed job to be due. */
const TIMER_SLACK_MILLISECONDS = 5;

/** A job as the function that does it sees it. */
export interface Attempt<Task extends QueueTask> {
  job: TaskReference<Task>;
  /** How often the job has been started, this time included. */
  starts: number;
  /** How many earlier starts ended in `retry`. */
  faults: number;
  /** Aborts when the worker must stop, the job has gone to another, or its run is over. */
  signal: AbortSignal;
  /** Says that the job only waits from here on, so the worker may begin another in its place. */
  freePlace: () => void;
  /** Adds the jobs of the run's next step. The worker may take one of them in this job's place. */
  addNext: (due: DueTasks, claim?: Claim) => Promise<void>;
  /** What was given to `addNext`, if this is the very job that it added. Redis has just said that it is due. */
  claim?: Claim;
}

/** What is to become of a job. */
export type JobResult =
  | { kind: 'over' }
  /** It was stopped on purpose, and goes before all waiting jobs. */
  | { kind: 'hand-back' }
  /** Its process was killed from outside: no fault of the job's. */
  | { kind: 'interrupted' }
  /** `retry` runs it again after a back-off; `failed` keeps it for operators to look at. */
  | { kind: 'retry' | 'failed'; cause: string };

export type Processor<Task extends QueueTask> = (attempt: Attempt<Task>) => Promise<JobResult>;

export interface Lease<Task extends QueueTask> {
  job: Job<TaskReference<Task>>;
  token: string;
  lockSeconds: number;
  stop: AbortController;
  place: Pick<Attempt<Task>, 'freePlace' | 'addNext' | 'claim'>;
}

/** Gives up a job so that the next free worker takes it before any other. */
export async function handBack(client: QueueClient, job: Job, token: string): Promise<void> {
  // With its own priority, BullMQ would put it behind all jobs of a better one.
  await job.changePriority({ priority: FRONT });
  await job.moveToWait(token);
  client.queues.ready.add(job.queueName, FRONT);
}

async function endLease<Task extends QueueTask>(
  client: QueueClient,
  { job, token }: Lease<Task>,
  result: JobResult,
): Promise<void> {
  switch (result.kind) {
    case 'over':
      return void (await job.moveToCompleted(null, token, false));
    case 'failed':
      return void (await job.moveToFailed(new UnrecoverableError(result.cause), token, false));
    case 'hand-back':
      return handBack(client, job, token);
    case 'interrupted':
      await job.moveToDelayed(
        Date.now() + INTERRUPTED_PAUSE_MILLISECONDS * job.attemptsStarted,
        token,
      );
      break;
    case 'retry':
      await job.moveToFailed(new Error(result.cause), token, false);
  }
  // If this worker ends before the delay does, another one finds the job when it recounts.
  const countAsReady = (): void => client.queues.ready.add(job.queueName, FRONT);
  setTimeout(countAsReady, job.delay + TIMER_SLACK_MILLISECONDS).unref();
}

/** Does a job while renewing its lock. If this throws, the lock lapses and the job comes again. */
export async function workLease<Task extends QueueTask>(
  client: QueueClient,
  lease: Lease<Task>,
  processor: Processor<Task>,
  log: Log,
): Promise<void> {
  const { job, token, lockSeconds, stop, place } = lease;
  const renewal = repeat(lockSeconds / 5, log, async () => {
    const held = await job.extendLock(token, Math.ceil(lockSeconds * 1000));
    if (!held || !(await isCurrentRun(client, job.data))) stop.abort();
  });
  try {
    const counts = { starts: job.attemptsStarted, faults: job.attemptsMade };
    await endLease(
      client,
      lease,
      await processor({ job: job.data, ...counts, signal: stop.signal, ...place }),
    );
  } finally {
    renewal.stop();
  }
}
