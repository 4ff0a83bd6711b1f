// The process that runs one task on a dataset. DuckDB's memory, and any crash of it, stay out of the worker.
import { askProcess, openResults, type ResultsStore } from '@csvmill/pipeline';
import { messageOf } from '@csvmill/queue';
import type { WorkerOptions } from '../options.js';
import type { DATASET_TASKS } from './dataset-tasks.js';

type Tasks = typeof DATASET_TASKS;
type TaskName = keyof Tasks;
type Input<Name extends TaskName> = Parameters<Tasks[Name]>[1];
type Output<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

export interface TaskContext {
  settings: WorkerOptions['settings'];
  out: ResultsStore;
}

interface Request {
  settings: TaskContext['settings'];
  name: TaskName;
  input: never;
}

/** Throws the task's error, with its name and message. */
export async function runDatasetTask<Name extends TaskName>(
  { settings }: WorkerOptions,
  name: Name,
  input: Input<Name>,
  signal: AbortSignal,
): Promise<Output<Name>> {
  const { reply, wasKilled, cause } = await askProcess<{ output: Output<Name>; error?: Error }>(
    new URL('./dataset-process.js', import.meta.url),
    { settings, name, input },
    { seconds: settings.jobSeconds, output: 'ignore', signal },
  );
  signal.throwIfAborted();
  if (reply?.error) throw Object.assign(new Error(), reply.error);
  if (reply) return reply.output;
  throw new Error(
    wasKilled
      ? `It took longer than ${settings.jobSeconds} seconds. Raise --job-seconds.`
      : `Its process ended with ${cause}. Check the host's memory.`,
  );
}

async function answer(tasks: Tasks, { settings, name, input }: Request): Promise<void> {
  try {
    const out = await openResults(settings.out, settings);
    process.send?.({ output: await tasks[name]({ settings, out }, input) });
  } catch (error) {
    process.send?.({ error: { name: (error as Error).name, message: messageOf(error) } });
  }
}

export function serveDatasetTask(tasks: Tasks): void {
  // Ctrl-C and service managers signal the whole group. The worker decides when a task ends.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
  // An ordinary exit would wait for DuckDB's query.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.once('message', (request: Request) => void answer(tasks, request));
}
