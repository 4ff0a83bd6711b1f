import { Queue, type JobsOptions } from 'bullmq';
import { within } from '../repeat.js';
import type { Keyspace } from '../script.js';
import { dueTasksOf, type DueTasks, type QueueTask } from './step.js';
import type { StepReply, TaskReference } from './step.js';
import { BACKGROUND, prioritiesOf, priorityOf } from './priority.js';
import { ReadyCounts } from './ready-counts.js';

/** Failed jobs of a stage: enough to look into a fault. The status records keep every failure. */
const JOBS_KEPT = 50;
/** csvmill does not read BullMQ's events, and the default of 10,000 a queue only takes memory. */
const EVENTS_KEPT = 100;

const JOB_OPTIONS: JobsOptions = {
  // The worker decides when to give up, since it must mark the file as failed first.
  attempts: 1000,
  backoff: { type: 'exponential', delay: 500, jitter: 0.25 },
  removeOnComplete: true,
  removeOnFail: JOBS_KEPT,
  stackTraceLimit: 1,
};

export function jobIdOf(run: string, task: QueueTask): string {
  return `${run}-${task.id}`;
}

/** One BullMQ queue for each stage, named after it. */
export class StageQueues {
  readonly ready: ReadyCounts;
  private readonly queues = new Map<string, Queue<TaskReference>>();

  constructor(
    private readonly keyspace: Keyspace,
    private readonly stages: readonly string[],
    /** BullMQ's prefix for the keys of a queue. */
    readonly prefixOf: (queue: string) => string,
  ) {
    this.ready = new ReadyCounts(keyspace);
  }

  of(stage: string): Queue<TaskReference> {
    let queue = this.queues.get(stage);
    if (!queue) {
      queue = new Queue<TaskReference>(stage, {
        connection: this.keyspace.redis,
        prefix: this.prefixOf(stage),
        defaultJobOptions: JOB_OPTIONS,
        streams: { events: { maxLen: EVENTS_KEPT } },
        skipVersionCheck: true,
      });
      // These are the connection's errors, which it reports itself.
      queue.on('error', () => undefined);
      this.queues.set(stage, queue);
    }
    return queue;
  }

  /** BullMQ stores the limit only as a queue is made, so a Redis that came back empty has lost it. */
  async trimEvents(): Promise<void> {
    await Promise.all(this.stages.map((stage) => this.of(stage).trimEvents(EVENTS_KEPT)));
  }

  /** Adds to the ready counts the jobs that they lack, such as those of a process that died. */
  async recount(stage: string): Promise<void> {
    const queue = this.of(stage);
    const counts = await queue.getCountsPerPriority(prioritiesOf(this.stages, stage));
    if (Object.values(counts).every((count) => count === 0) || (await queue.isPaused())) return;
    await this.ready.raise(stage, counts);
  }

  /** BullMQ releases a delayed job only when its queue is asked, so this has an idle worker ask. */
  async recountDelayed(stage: string): Promise<void> {
    if (await this.of(stage).getDelayedCount()) await this.ready.raise(stage, { [BACKGROUND]: 1 });
  }

  /** For a queue that gave no job although one was counted: it is paused, or the count was too high. */
  async resetCounts(stage: string): Promise<void> {
    await this.ready.clear(stage, prioritiesOf(this.stages, stage));
    await this.recount(stage);
  }

  /** Adds the jobs of the step that a script returned, if it returned one. Existing jobs stay. */
  async addStep(file: string, reply: StepReply | null): Promise<boolean> {
    if (!reply) return false;
    await this.addTasks(dueTasksOf(file, reply));
    return true;
  }

  async addTasks(due: DueTasks): Promise<void> {
    await Promise.all(
      due.tasks.map(async (task) => this.ready.add(task.stage, await this.addUncounted(due, task))),
    );
  }

  /** Adds a job that no worker is told of. Gives its priority, by which it can be counted later. */
  async addUncounted(due: DueTasks, task: QueueTask): Promise<number> {
    const { file, run } = due;
    const priority = priorityOf(this.stages, task.stage, due);
    const options = { jobId: jobIdOf(run, task), priority };
    await this.of(task.stage).add(task.id, { file, run, task }, options);
    return priority;
  }

  async close(): Promise<void> {
    await within(0.5, Promise.all([...this.queues.values()].map((queue) => queue.close())));
  }
}
