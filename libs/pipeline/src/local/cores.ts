import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import type * as Workerpool from 'workerpool';
import { InputChangedError, InputError } from '../input-error.js';
import { THREAD_WORK, type ThreadWork } from './thread-work.js';

/** Below this, the work is done before threads would have started. */
const LEAST_SHARED_BYTES = 4 << 20;
/** What a file costs however small it is, in bytes' worth. */
const FILE_WEIGHT = 200_000;

/** An error keeps its fields on its way out of a thread, but not its class. */
function revived(error: Error): Error {
  if (error.name === 'InputChangedError') return new InputChangedError();
  const { code, message, remedy, line } = error as InputError;
  return error.name === 'InputError' ? new InputError(code, message, remedy, line) : error;
}

/** Runs work in this thread, or on several once there is enough of it. */
export class Cores {
  private pool: Workerpool.Pool | undefined;

  constructor(readonly count = availableParallelism()) {}

  /** Starts the threads, if files of these sizes are worth it. */
  expect(sizes: number[]): void {
    if (sizes.reduce((sum, size) => sum + size + FILE_WEIGHT, 0) >= LEAST_SHARED_BYTES)
      this.start();
  }

  start(): void {
    if (this.pool || this.count === 1) return;
    const { pool } = createRequire(import.meta.url)('workerpool') as typeof Workerpool;
    const entry = fileURLToPath(new URL('./pipeline-thread.js', import.meta.url));
    // The caller's own options, such as --input-type, may not suit a thread.
    const workerThreadOpts = { execArgv: [] };
    this.pool = pool(entry, {
      workerType: 'thread',
      minWorkers: 'max',
      maxWorkers: this.count,
      workerThreadOpts,
    });
  }

  async call<Name extends keyof ThreadWork>(
    name: Name,
    ...inputs: Parameters<ThreadWork[Name]>
  ): Promise<Awaited<ReturnType<ThreadWork[Name]>>> {
    type Result = Awaited<ReturnType<ThreadWork[Name]>>;
    if (!this.pool)
      return (await (THREAD_WORK[name] as (...inputs: unknown[]) => Promise<unknown>)(
        ...inputs,
      )) as Result;
    try {
      return (await this.pool.exec(name, inputs)) as Result;
    } catch (error) {
      throw revived(error as Error);
    }
  }

  async close(): Promise<void> {
    await this.pool?.terminate(true);
    this.pool = undefined;
  }
}

/** Like `Promise.all`, but a failure waits for the others, so that none outlives its files. */
export async function allFinished<Result>(work: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
