import { stepOf } from '../flow/steps.js';
import type { Task, TaskResult } from '../flow/task.js';
import { loadProfile, saveFindings } from '../store/findings.js';
import type { Workspace } from '../store/workspace.js';

export function analyzeStage(workspace: Workspace, task: Task): TaskResult {
  const table = loadProfile(workspace);
  saveFindings(workspace, task, { columns: {}, table: {} });
  return { next: stepOf('model', table, workspace.settings) };
}
