import type { TaskResult } from '@csvmill/pipeline';
import { within, type Log } from '@csvmill/queue';
import { UsageError } from '@csvmill/settings';
import { Child, ChildDeath, type JobLimits } from './child.js';
import type { Request } from './messages.js';
import { flagsForChildren } from './v8-flags.js';

/** Between tries to start a child that would not start: soon enough, and little load meanwhile. */
const RESTART_MILLISECONDS = 2000;
/** Several times what a small file's task takes. Beside a longer one, fetching its job costs little. */
const QUICK_MILLISECONDS = 100;
/** So many quick tasks in a row are a burst of small files: a large file's stage has at most 20. */
const BURST_TASKS = 30;
/** A task that waits for a child this long is behind a slow one, and is left to any other worker. */
const MAX_WAIT_MILLISECONDS = 500;

function startFailureOf({ reason, message, output }: ChildDeath, limits: JobLimits): string {
  const lead = `A child process of the worker cannot start on Node ${process.version}`;
  if (reason === 'memory-limit') {
    return `${lead}: it needs more than ${limits.jobMegabytes} MB; raise --job-megabytes.`;
  }
  const cause = reason === 'time-limit' ? 'it hangs' : message;
  return `${lead}: ${cause}. Check NODE_OPTIONS and the installation of csvmill.\n${output}`.trim();
}

/**
 * A fixed number of child processes that stay warm between tasks; one that ends is replaced.
 * Only a child that has started well gets a task, so no file is blamed for one that cannot start.
 */
export class Pool {
  /** Called when a child becomes ready. */
  onReady?: () => void;
  /** Why the last child did not start; undefined if it did. */
  private startFailure?: string;
  private readonly children = new Set<Child>();
  private readonly idle: Child[] = [];
  private readonly waiters: (() => void)[] = [];
  private log?: Log;
  private closed = false;
  /** How many of the latest tasks were quick. */
  private quickTasks = 0;

  private constructor(
    private readonly limits: JobLimits,
    private readonly flags: string[],
  ) {}

  /** Resolves once a child is ready. Rejects with the child's own error if it cannot start. */
  static async open(size: number, limits: JobLimits, log: Log): Promise<Pool> {
    const pool = new Pool(limits, await flagsForChildren(limits.jobMegabytes));
    for (let count = 0; count < size; count++) pool.spawn();
    while (pool.capacity === 0 && !pool.startFailure) await pool.nextChange();
    if (pool.startFailure) {
      await pool.close();
      throw new UsageError(pool.startFailure);
    }
    pool.log = log;
    return pool;
  }

  /** How many tasks can run at once now. */
  get capacity(): number {
    return [...this.children].filter((child) => child.ready && child.alive).length;
  }

  /**
   * How many tasks the caller may have under way. In a burst that is one more, so that no child idles
   * while its next job is fetched.
   */
  get places(): number {
    const { capacity } = this;
    return capacity > 0 && this.quickTasks >= BURST_TASKS ? capacity + 1 : capacity;
  }

  /** No child is left, and new ones do not start. */
  get isBroken(): boolean {
    return this.startFailure !== undefined && this.capacity === 0;
  }

  /** Rejects with what the task threw, or with a `ChildDeath`. */
  async run(request: Request, signal: AbortSignal): Promise<TaskResult> {
    const child = await this.take(signal);
    const start = performance.now();
    const reply = await child.ask(request, signal);
    this.quickTasks = performance.now() - start < QUICK_MILLISECONDS ? this.quickTasks + 1 : 0;
    // Memory that one task left behind must not count against the next.
    if (reply.residentBytes > (this.limits.jobMegabytes * 2 ** 20) / 2) child.kill('aborted');
    else this.release(child);
    if ('result' in reply) return reply.result;
    throw Object.assign(new Error(), reply.thrown);
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const child of this.children) child.kill('aborted');
    this.wakeWaiters();
    await Promise.all([...this.children].map((child) => child.death));
  }

  /** Waits only in a burst, or if an idle child has died since the job was taken. */
  private async take(signal: AbortSignal): Promise<Child> {
    const deadline = performance.now() + MAX_WAIT_MILLISECONDS;
    while (!signal.aborted && !this.closed && !this.isBroken) {
      const child = this.idle.pop();
      if (child?.alive) return child;
      if (child) continue;
      if (await within((deadline - performance.now()) / 1000, this.nextChange())) continue;
      this.quickTasks = 0;
      break;
    }
    throw new ChildDeath('aborted', 'before it began');
  }

  private release(child: Child): void {
    this.idle.push(child);
    this.wakeWaiters();
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  private wakeWaiters(): void {
    for (const wake of this.waiters.splice(0)) wake();
  }

  private spawn(): void {
    if (this.closed) return;
    const child = new Child(this.limits, this.flags, () => {
      if (this.startFailure) this.log?.info({}, 'child processes start again; taking jobs');
      this.startFailure = undefined;
      this.release(child);
      this.onReady?.();
    });
    this.children.add(child);
    void child.death.then((death) => {
      this.children.delete(child);
      if (child.ready || this.closed) return this.spawn();
      // One that was killed from outside says nothing about the next.
      if (death.reason !== 'killed') this.recordStartFailure(death);
      setTimeout(() => this.spawn(), RESTART_MILLISECONDS).unref();
    });
  }

  private recordStartFailure(death: ChildDeath): void {
    const failure = startFailureOf(death, this.limits);
    if (!this.startFailure) this.log?.error({}, `${failure}\nFiles wait until one starts.`);
    this.startFailure = failure;
    this.wakeWaiters();
  }
}
