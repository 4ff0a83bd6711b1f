import type { TaskResult } from '@csvmill/pipeline';
import { Child, ChildDeath, type Limits } from './child.js';
import type { Request } from './messages.js';

/** Child processes that stay warm between tasks. The caller limits how many tasks run at once. */
export class Pool {
  private readonly children = new Set<Child>();
  private readonly idle: Child[];
  private closed = false;

  constructor(
    size: number,
    private readonly limits: Limits,
  ) {
    this.idle = Array.from({ length: size }, () => this.spawn());
  }

  /** Rejects with what the task threw, or with a `ChildDeath`. */
  async run(request: Request, signal: AbortSignal): Promise<TaskResult> {
    if (signal.aborted || this.closed) throw new ChildDeath('aborted', 'before it began');
    const child = this.take();
    const reply = await child.ask(request, signal);
    // Memory that one task left behind must not count against the next.
    if (reply.residentBytes > (this.limits.jobMegabytes * 2 ** 20) / 2) child.kill('aborted');
    else this.idle.push(child);
    if ('result' in reply) return reply.result;
    throw Object.assign(new Error(), reply.thrown);
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const child of this.children) child.kill('aborted');
    await Promise.all([...this.children].map((child) => child.death));
  }

  private take(): Child {
    for (let child; (child = this.idle.pop());) if (child.alive) return child;
    return this.spawn();
  }

  private spawn(): Child {
    const child = new Child(this.limits);
    this.children.add(child);
    void child.death.then(() => this.children.delete(child));
    return child;
  }
}
