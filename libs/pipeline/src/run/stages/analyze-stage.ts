import type { Workspace } from '../../store/workspace.js';
import { sharedProfile } from '../tasks/additions.js';
import { runAnalyzers } from '../tasks/run-analyzers.js';
import { stepOf } from '../tasks/steps.js';
import type { Task, TaskResult } from '../tasks/task.js';

export async function analyzeStage(workspace: Workspace, task: Task): Promise<TaskResult> {
  const profile = sharedProfile(workspace);
  await runAnalyzers(workspace, task, profile);
  return { next: stepOf('model', profile, workspace.settings) };
}
