import { stepOf } from '../flow/steps.js';
import type { Task, TaskResult } from '../flow/task.js';
import { loadProfile, saveFindings } from '../store/findings.js';
import type { Workspace } from '../store/workspace.js';

export function modelStage(workspace: Workspace, task: Task): TaskResult {
  const profile = loadProfile(workspace, ['analyze']);
  saveFindings(workspace, task, { columns: {}, table: {} });
  return { next: stepOf('report', profile, workspace.settings) };
}
