// The stages in order, and the one way to run a task of any of them.
import { redactError } from '../../analysis/redact/redact-error.js';
import { mayHaveNeighbours } from '../../read/blocks/read-table.js';
import { Workspace } from '../../store/workspace.js';
import type { StepRunner } from '../tasks/runner.js';
import type { Run, Stage, TableRun, Task, TaskResult } from '../tasks/task.js';

/** `runner` is for a stage that must read another file, such as an earlier delivery. */
type StageFunction = (
  workspace: Workspace<TableRun>,
  task: Task,
  runner: StepRunner,
) => TaskResult | Promise<TaskResult>;

interface StageEntry {
  /** For progress bars: roughly the share of a large file's time used at the stage's start and end. */
  progress: [from: number, to: number];
  /** Loads the stage on first use, so that a process pays only for the stages that it runs. */
  load(): Promise<StageFunction>;
}

const STAGE_TABLE: Record<Stage, StageEntry> = {
  detect: {
    progress: [0, 0.06],
    load: async () => (await import('./detect-stage.js')).detectStage,
  },
  clean: {
    progress: [0.06, 0.36],
    load: async () => (await import('./clean-stage.js')).cleanStage,
  },
  split: {
    progress: [0.36, 0.46],
    load: async () => (await import('./split-stage.js')).splitStage,
  },
  analyze: {
    progress: [0.46, 0.76],
    load: async () => (await import('./analyze-stage.js')).analyzeStage,
  },
  model: {
    progress: [0.76, 0.96],
    load: async () => (await import('./model-stage.js')).modelStage,
  },
  report: {
    progress: [0.96, 1],
    load: async () => (await import('./report-stage.js')).reportStage,
  },
};

export const STAGES = Object.keys(STAGE_TABLE) as Stage[];

/** A run's progress from 0 to 1, when `done` tasks of a step have finished. */
export function progressOf(step: Task[], done: number): number {
  const [{ stage, share }] = step;
  // Checking the plan of one table among several counts as the end of its `clean` stage.
  const isCheck = share !== undefined && stage === 'split';
  const [from, to] = STAGE_TABLE[isCheck ? 'clean' : stage].progress;
  const [before, after] = share ?? [0, 1];
  const ofStep = isCheck ? 1 : done / step.length;
  return from + (to - from) * (before + (after - before) * ofStep);
}

const IN_THIS_THREAD: StepRunner = {
  async runStep(run, [first, ...others]) {
    const result = await runTask(run, first);
    for (const task of others) await runTask(run, task);
    return result;
  },
};

async function runStage(run: TableRun, task: Task): Promise<TaskResult> {
  const stageFunction = await STAGE_TABLE[task.stage].load();
  return stageFunction(new Workspace(run), task, IN_THIS_THREAD);
}

/** Runs one task, from files to files. Running it again changes nothing. */
export async function runTask(run: Run, task: Task): Promise<TaskResult> {
  try {
    if (task.table !== undefined) {
      const { runTableTask } = await import('../tables/run-table-task.js');
      return await runTableTask(new Workspace(run), task, task.table, runStage);
    }
    const { read, ...result } = await runStage(run, task);
    if (!read || !mayHaveNeighbours(read)) return result;
    const { stepAfterPlainTable } = await import('../tables/table-steps.js');
    return { next: stepAfterPlainTable(new Workspace(run), read) ?? result.next };
  } catch (error) {
    throw run.settings.redact ? redactError(error) : error;
  }
}
