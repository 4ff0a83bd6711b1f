import { fork, type ChildProcess } from 'node:child_process';
import { OVER_MEMORY, READY, type ChildLimits, type Reply, type Request } from './messages.js';

/** Enough for a stack trace or V8's out-of-memory report. */
const KEPT_STDERR_LENGTH = 8000;
/** A start takes under a second, so a child that needs this long hangs, even on a loaded machine. */
const MAX_START_SECONDS = 120;
const OUTSIDE_SIGNALS = ['SIGKILL', 'SIGTERM', 'SIGINT', 'SIGHUP'];
const ERROR_NAME = /^\w*Error\b/gm;
const ERROR_LINE = /^\w*Error\b.*/gm;

export interface JobLimits {
  jobSeconds: number;
  jobMegabytes: number;
}

/** The child process ended before it answered. */
export class ChildDeath extends Error {
  override readonly name = 'ChildDeath';

  constructor(
    /** `aborted` by the worker; `killed` by someone else. */
    readonly reason: 'time-limit' | 'memory-limit' | 'crashed' | 'killed' | 'aborted',
    detail: string,
    /** The end of what it wrote to standard error. */
    readonly output = '',
  ) {
    super(detail);
  }
}

/** One child process, which runs one task at a time. */
export class Child {
  /** Resolves once the process is gone. */
  readonly death: Promise<ChildDeath>;
  alive = true;
  /** It has loaded its code and can take a task. */
  ready = false;
  private readonly process: ChildProcess;
  private stderr = '';
  /** It has been given a file whose cells must stay out of messages. */
  private redacts = false;
  private killedFor?: ChildDeath['reason'];
  private pending?: { resolve: (reply: Reply) => void; reject: (death: ChildDeath) => void };

  constructor(
    private readonly limits: JobLimits,
    execArgv: string[],
    onReady: () => void,
  ) {
    const childLimits: ChildLimits = {
      parent: process.pid,
      maxBytes: limits.jobMegabytes * 2 ** 20,
    };
    this.process = fork(
      new URL('./worker-child.js', import.meta.url),
      [JSON.stringify(childLimits)],
      {
        execArgv,
        stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      },
    );
    this.process.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.stderr = (this.stderr + text).slice(-KEPT_STDERR_LENGTH);
    });
    const startLimit = setTimeout(() => this.kill('time-limit'), MAX_START_SECONDS * 1000).unref();
    this.process.on('message', (message: Reply | typeof READY) => {
      if (message !== READY) return this.pending?.resolve(message);
      clearTimeout(startLimit);
      this.ready = true;
      onReady();
    });
    this.process.once('exit', () => (this.alive = false));
    this.death = new Promise((done) => {
      this.process.once('close', (code, signal) => done(this.explain(code, signal)));
      this.process.on('error', (error) => done(new ChildDeath('crashed', error.message)));
    });
    void this.death.then((death) => {
      this.alive = false;
      this.pending?.reject(death);
    });
  }

  /** Rejects with a `ChildDeath` if the process ends first. */
  async ask(request: Request, signal: AbortSignal): Promise<Reply> {
    this.redacts ||= request.run.settings.redact;
    const abort = (): void => this.kill('aborted');
    const timer = setTimeout(() => this.kill('time-limit'), this.limits.jobSeconds * 1000);
    signal.addEventListener('abort', abort);
    try {
      return await new Promise<Reply>((resolve, reject) => {
        this.pending = { resolve, reject };
        // A channel that is closed means a dead child, which `death` explains.
        this.process.send(request, () => undefined);
      });
    } finally {
      this.pending = undefined;
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
    }
  }

  kill(reason: ChildDeath['reason']): void {
    this.killedFor ??= reason;
    this.alive = false;
    this.process.kill('SIGKILL');
  }

  private explain(code: number | null, signal: string | null): ChildDeath {
    const ending = signal ?? `exit code ${code}`;
    if (this.killedFor) return new ChildDeath(this.killedFor, ending);
    if (this.stderr.includes(OVER_MEMORY) || this.stderr.includes('heap out of memory')) {
      return new ChildDeath('memory-limit', ending);
    }
    if (OUTSIDE_SIGNALS.includes(ending)) return new ChildDeath('killed', ending);
    if (!this.ready) return new ChildDeath('crashed', ending, this.stderr);
    // An error's message may quote a cell, even one of an earlier task, but its name does not.
    const lastError = this.stderr.match(this.redacts ? ERROR_NAME : ERROR_LINE)?.at(-1);
    return new ChildDeath('crashed', lastError ? `${ending}, ${lastError}` : ending);
  }
}
