// Runs a task on a dataset in a process of its own. DuckDB's memory, and any crash of it, stay out of the worker.
import { askProcess } from '@csvmill/pipeline';
import type { WorkerOptions } from '../options.js';
import type { DATASET_TASKS } from './dataset-tasks.js';

type Tasks = typeof DATASET_TASKS;
type TaskName = keyof Tasks;
type Input<Name extends TaskName> = Parameters<Tasks[Name]>[1];
type Output<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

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
