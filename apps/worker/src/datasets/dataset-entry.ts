// The process that runs one task on a dataset.
import { openResults } from '@csvmill/pipeline';
import { messageOf } from '@csvmill/queue/log';
import { DATASET_TASKS, type TaskContext } from './dataset-tasks.js';

interface Request {
  settings: TaskContext['settings'];
  name: keyof typeof DATASET_TASKS;
  input: never;
}

async function answer({ settings, name, input }: Request): Promise<void> {
  try {
    const out = await openResults(settings.out, settings);
    process.send?.({ output: await DATASET_TASKS[name]({ settings, out }, input) });
  } catch (error) {
    process.send?.({ error: { name: (error as Error).name, message: messageOf(error) } });
  }
}

export function serveDatasets(): void {
  // Ctrl-C and service managers signal the whole group. The worker decides when a task ends.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
  // An ordinary exit would wait for DuckDB's query.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.once('message', (request: Request) => void answer(request));
}
