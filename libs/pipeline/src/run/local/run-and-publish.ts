import { ISSUES_WORK } from '../../output/outputs.js';
import { whileFlushing } from '../../store/publish/early-flush.js';
import { publish, type Flushing } from '../../store/publish/publish.js';
import { Workspace } from '../../store/workspace.js';
import { workspaceOf } from '../tables/table-workspace.js';
import { runSteps, type StepOptions, type StepRunner } from '../tasks/runner.js';
import type { Run, RunSummary, Stage, Task, TaskResult } from '../tasks/task.js';
import type { Hashing } from './hash-aside.js';

export interface PublishOptions extends Omit<StepOptions, 'before'>, Flushing {
  destination: string;
  /** Whether the columns are large enough to be flushed to disk while the analysis runs. */
  isLarge: boolean;
  hashing?: Hashing;
}

/**
 * No later stage reads the cleaned CSV or the Parquet file, and all else that `split` does is quick.
 * So their tasks join those of `analyze`, and no core waits for them.
 */
function withRowOutputsLater(runner: StepRunner): StepRunner {
  let later: Task[] = [];
  const mayWait = ({ stage, columns, tableWork }: Task): boolean =>
    stage === 'split' && !columns && tableWork !== undefined && !tableWork.includes(ISSUES_WORK);
  return {
    runStep(run, step, onProgress) {
      // The first task gives the step's result.
      const tasks = step.filter((task) => !mayWait(task)).toSpliced(1, 0, ...later);
      later = step.filter(mayWait);
      return runner.runStep(run, tasks, (done) =>
        onProgress?.((done * step.length) / tasks.length),
      );
    },
  };
}

/** Takes a run to its end within this process, and publishes its results. */
export async function runAndPublish(
  run: Run,
  threads: StepRunner,
  options: PublishOptions,
): Promise<RunSummary> {
  const { destination, isLarge, hashing, fsync = true } = options;
  const runner = withRowOutputsLater(threads);
  const read = await runSteps({ ...run, sha256: hashing && '' }, runner, {
    ...options,
    before: 'analyze',
  });
  hashing?.checkUnchanged();
  const hashed = { ...run, sha256: await hashing?.sha256 };
  // The columns and the cleaned CSV are nearly all of the results' bytes, and `model` writes most
  // of their files. Each stage's are flushed during the next.
  const tables = new Set(read.next.map(({ table = 0 }) => table));
  const folders = [...tables].map((table) => workspaceOf(new Workspace(run), table).folder);
  const flushesEarly = fsync && isLarge && folders.length > 0;
  const goOn = ({ next }: TaskResult, before?: Stage): Promise<TaskResult> => {
    const work = (): Promise<TaskResult> =>
      runSteps(hashed, runner, { ...options, from: next, before });
    return flushesEarly ? whileFlushing(folders, work) : work();
  };
  const analysed = await goOn(read, 'model');
  const modelled = await goOn(analysed, 'report');
  const { summary } = await goOn(modelled);
  if (!summary) throw new Error('The last stage gave no summary.');
  await publish(summary.folder, destination, options);
  return { ...summary, folder: destination };
}
