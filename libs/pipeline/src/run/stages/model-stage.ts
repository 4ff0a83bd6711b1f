import { mayHaveCodes } from '../../analysis/relations/choose-categories.js';
import { writeColumnOutputs } from '../../output/outputs.js';
import type { Workspace } from '../../store/workspace.js';
import { loadProfile } from '../tasks/additions.js';
import { runAnalyzers } from '../tasks/run-analyzers.js';
import { stepOf } from '../tasks/steps.js';
import type { Task, TaskResult } from '../tasks/task.js';

export async function modelStage(workspace: Workspace, task: Task): Promise<TaskResult> {
  const own = loadProfile(workspace, ['analyze'], task.tableWork ? undefined : task.columns);
  // Measures are grouped by numeric codes too, which only the other columns' purposes tell.
  const needsAll = !task.tableWork && mayHaveCodes(own);
  const profile = needsAll ? loadProfile(workspace, ['analyze']) : own;
  await runAnalyzers(workspace, task, profile, (index, found) =>
    writeColumnOutputs(workspace, profile, index, found),
  );
  return { next: stepOf('report', profile, workspace.settings) };
}
