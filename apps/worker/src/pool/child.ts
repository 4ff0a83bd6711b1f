import { fork, type ChildProcess } from 'node:child_process';
import { OVER_MEMORY, type Leash, type Reply, type Request } from './messages.js';

const KEPT_STDERR_LENGTH = 8000;
const OUTSIDE_SIGNALS = ['SIGKILL', 'SIGTERM', 'SIGINT', 'SIGHUP'];
/**
 * With a child on every core, the collector's helper threads only wait for each other, which took
 * a third of a small file's CPU time.
 */
const THRIFTY_COLLECTOR = ['--single-threaded-gc', '--min-semi-space-size=16'];
/**
 * Over many files, V8 would optimise some 1,700 functions, most of them only lukewarm, at more cost
 * than gain. With ten times its usual budget it still takes up the hot loops within milliseconds.
 */
const PATIENT_COMPILER = '--interrupt-budget=700000';

export interface Limits {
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
  ) {
    super(detail);
  }
}

/** One child process, which runs one task at a time. */
export class Child {
  /** Resolves once the process is gone. */
  readonly death: Promise<ChildDeath>;
  alive = true;
  private readonly process: ChildProcess;
  private stderr = '';
  private killedFor?: ChildDeath['reason'];
  private pending?: { resolve: (reply: Reply) => void; reject: (death: ChildDeath) => void };

  constructor(private readonly limits: Limits) {
    const leash: Leash = { parent: process.pid, mostBytes: limits.jobMegabytes * 2 ** 20 };
    this.process = fork(new URL('./worker-child.js', import.meta.url), [JSON.stringify(leash)], {
      execArgv: [
        ...THRIFTY_COLLECTOR,
        PATIENT_COMPILER,
        `--max-old-space-size=${limits.jobMegabytes}`,
      ],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.process.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.stderr = (this.stderr + text).slice(-KEPT_STDERR_LENGTH);
    });
    this.process.on('message', (reply: Reply) => this.pending?.resolve(reply));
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
    const lastError = this.stderr.match(/^\w*Error\b.*/gm)?.at(-1);
    return new ChildDeath('crashed', lastError ? `${ending}, ${lastError}` : ending);
  }
}
