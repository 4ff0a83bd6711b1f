import { columnWriter } from '../../output/outputs.js';
import type { Workspace } from '../../store/workspace.js';
import { sharedProfile } from '../tasks/additions.js';
import { runAnalyzers } from '../tasks/run-analyzers.js';
import { stepOf } from '../tasks/steps.js';
import type { Task, TaskResult } from '../tasks/task.js';

export async function modelStage(workspace: Workspace, task: Task): Promise<TaskResult> {
  const profile = sharedProfile(workspace, ['analyze']);
  await runAnalyzers(workspace, task, profile, columnWriter(workspace, profile));
  return { next: stepOf('report', profile, workspace.settings) };
}
