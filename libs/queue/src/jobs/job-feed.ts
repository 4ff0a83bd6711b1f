// Feeds one pool from the queues of several stages. A BullMQ worker left to itself would take jobs
// from each queue and sit on them while the pool is busy, so jobs are fetched by hand: one for each
// free place, from the queue whose turn it is. A small file's next job is fetched without asking
// whose turn it is, which saves half of the eight requests that a job takes.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'bullmq';
import { duplicateOf } from '../connection/connection.js';
import { messageOf, type Log } from '../log.js';
import type { QueueClient } from '../queue-client.js';
import { within } from '../repeat.js';
import type { DueTasks, QueueTask, TaskReference } from '../queues/step.js';
import { jobIdOf } from '../queues/stage-queues.js';
import type { Claim } from '../status/runs.js';
import { handBack, workLease, type Lease, type Processor } from './lease.js';
import { FRONT, LaneShare, LARGE_BYTES } from '../queues/priority.js';

/** An added job wakes a worker at once; room under `maxRunning` is noticed within this time. */
const IDLE_SECONDS = 0.5;
/** The longest that an uncounted job goes unnoticed. A recount costs five commands a stage. */
const RECOUNT_MILLISECONDS = 2000;
/** Handing back takes two requests, so only a Redis that is away needs longer. */
const HAND_BACK_SECONDS = 1;
/**
 * Jobs that may wait for the disk without holding a place. Flushes of many files are cheaper
 * together; the limit keeps a slow disk from piling up half-done files.
 */
const MAX_WAITING_JOBS = 32;

export interface FeedOptions<Task extends QueueTask> {
  stages: readonly string[];
  /** How many jobs may be under way now. Call `wake` when it rises. */
  capacity: () => number;
  lockSeconds: number;
  maxRunning: number;
  processor: Processor<Task>;
  log: Log;
}

export class JobFeed<Task extends QueueTask> {
  private readonly workers: Record<string, Worker<TaskReference<Task>>>;
  private readonly active = new Map<Lease<Task>, Promise<void>>();
  /** The active jobs that have freed their place. */
  private readonly waiting = new Set<Lease<Task>>();
  /** Requests for a file's next job, each of which holds a place. */
  private readonly following = new Set<Promise<void>>();
  private readonly share = new LaneShare();
  /** For the one command that blocks. */
  private readonly listener: QueueClient['redis'];
  private readonly feeding: Promise<void>;
  private onFreePlace?: () => void;
  private closing = false;
  private nextRecountAt = 0;

  constructor(
    private readonly client: QueueClient,
    private readonly options: FeedOptions<Task>,
  ) {
    this.workers = Object.fromEntries(options.stages.map((stage) => [stage, this.open(stage)]));
    this.listener = duplicateOf(client.redis);
    this.listener.on('error', () => undefined);
    this.feeding = this.feed();
  }

  /** The jobs that hold a place. */
  get busy(): number {
    return this.active.size + this.following.size - Math.min(this.waiting.size, MAX_WAITING_JOBS);
  }

  wake(): void {
    this.onFreePlace?.();
  }

  /** Takes no more jobs, lets those under way finish within the grace time, hands back the rest. */
  async close(graceSeconds: number): Promise<void> {
    this.closing = true;
    this.onFreePlace?.();
    this.listener.disconnect();
    if (!(await within(graceSeconds, Promise.all(this.active.values())))) {
      for (const { stop } of this.active.keys()) stop.abort();
    }
    await within(
      HAND_BACK_SECONDS,
      Promise.all([this.feeding, ...this.following, ...this.active.values()]),
    );
    await within(0.5, Promise.all(Object.values(this.workers).map((each) => each.close(true))));
  }

  private open(stage: string): Worker<TaskReference<Task>> {
    const lockDuration = Math.ceil(this.options.lockSeconds * 1000);
    const worker = new Worker<TaskReference<Task>>(stage, null, {
      connection: this.client.redis,
      prefix: this.client.queues.prefixOf(stage),
      lockDuration,
      stalledInterval: Math.ceil(lockDuration / 5),
      // The processor counts a job's starts, and fails its file with an explanation.
      maxStalledCount: 1_000_000,
      skipVersionCheck: true,
    });
    worker.on('error', (error) => this.options.log.debug({ stage }, messageOf(error)));
    worker.on('stalled', (job) => {
      this.options.log.warn({ job }, 'a worker died or froze; its job is queued again');
      this.client.queues.ready.add(stage, FRONT);
    });
    void worker.startStalledCheckTimer();
    return worker;
  }

  private async feed(): Promise<void> {
    while (!this.closing) {
      try {
        if (this.busy < this.options.capacity()) await this.takeOrWait();
        else await new Promise<void>((done) => (this.onFreePlace = done));
      } catch (error) {
        if (this.closing) return;
        this.options.log.warn({}, `cannot take a job: ${messageOf(error)}`);
        await sleep(1000);
      }
    }
  }

  private async recountIfDue(): Promise<void> {
    if (performance.now() < this.nextRecountAt) return;
    const { queues } = this.client;
    await Promise.all(
      this.options.stages.flatMap((stage) => [queues.recount(stage), queues.recountDelayed(stage)]),
    );
    this.nextRecountAt = performance.now() + RECOUNT_MILLISECONDS;
  }

  private async takeOrWait(): Promise<void> {
    const { stages, maxRunning } = this.options;
    const { queues, flow } = this.client;
    await this.recountIfDue();
    if (this.closing) return;
    const preferLarge = this.share.prefersLarge;
    const firstStage = flow.stages[0];
    const stage = await queues.ready.take({ stages, firstStage, maxRunning, preferLarge });
    if (stage === null) return queues.ready.waitForJob(this.listener, stages, IDLE_SECONDS);
    await this.takeFrom(stage);
  }

  private async takeFrom(stage: string, expected?: { id: string; claim?: Claim }): Promise<void> {
    const token = randomUUID();
    const job = await this.workers[stage].getNextJob(token, { block: false });
    if (!job) return this.client.queues.resetCounts(stage);
    if (this.closing) return handBack(this.client, job, token);
    const lease: Lease<Task> = {
      job,
      token,
      lockSeconds: this.options.lockSeconds,
      stop: new AbortController(),
      place: {
        freePlace: () => this.freePlace(lease),
        addNext: (due, claim) => this.addNext(lease, due, claim),
        claim: job.id === expected?.id ? expected?.claim : undefined,
      },
    };
    this.active.set(lease, this.work(lease));
  }

  private freePlace(lease: Lease<Task>): void {
    this.waiting.add(lease);
    this.onFreePlace?.();
  }

  /** A file that has begun goes before new ones, so a small file's next job gets the place of its last. */
  private async addNext(lease: Lease<Task>, due: DueTasks, claim?: Claim): Promise<void> {
    const { queues } = this.client;
    const [task] = due.tasks;
    const isOwn =
      due.tasks.length === 1 &&
      due.bytes <= LARGE_BYTES &&
      this.options.stages.includes(task.stage);
    if (!isOwn) return queues.addTasks(due);
    const priority = await queues.addUncounted(due, task);
    const count = (): void => queues.ready.add(task.stage, priority);
    if (this.closing || this.busy > this.options.capacity()) return count();
    const taking = this.takeFrom(task.stage, { id: jobIdOf(due.run, task), claim })
      .catch(count)
      .finally(() => {
        this.following.delete(taking);
        this.onFreePlace?.();
      });
    this.following.add(taking);
    this.freePlace(lease);
  }

  private async work(lease: Lease<Task>): Promise<void> {
    const { processor, log } = this.options;
    const start = performance.now();
    try {
      await workLease(this.client, lease, processor, log);
    } catch (error) {
      const { file, task } = lease.job.data;
      log.warn({ file, task: task.id }, `a job is left to another attempt: ${messageOf(error)}`);
    }
    this.share.charge(lease.job.priority, performance.now() - start);
    this.active.delete(lease);
    this.waiting.delete(lease);
    this.onFreePlace?.();
  }
}
