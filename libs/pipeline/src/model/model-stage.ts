import { columnsOf, stepOf } from '../flow/steps.js';
import type { Task, TaskResult } from '../flow/task.js';
import { loadProfile, saveFindings } from '../store/findings.js';
import type { Workspace } from '../store/workspace.js';
import { writeColumnFiles } from '../texts/column-files.js';

export function modelStage(workspace: Workspace, task: Task): TaskResult {
  const profile = loadProfile(workspace, ['analyze']);
  for (const index of columnsOf(task)) writeColumnFiles(workspace, profile, index, {});
  saveFindings(workspace, task, { columns: {}, table: {} });
  return { next: stepOf('report', profile, workspace.settings) };
}
