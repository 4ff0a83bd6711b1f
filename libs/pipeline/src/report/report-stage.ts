import type { TaskResult } from '../flow/task.js';
import { loadProfile } from '../store/findings.js';
import { PROFILE_FILE } from '../store/layout.js';
import type { Workspace } from '../store/workspace.js';

export function reportStage(workspace: Workspace): TaskResult {
  const profile = loadProfile(workspace, ['analyze', 'model']);
  workspace.writeResult(PROFILE_FILE, `${JSON.stringify(profile, null, 2)}\n`);
  const { rows, columns, repairedRows, rejectedRows, warnings } = profile;
  const counts = { rows, columns: columns.length, repairedRows, rejectedRows };
  return { next: [], summary: { folder: workspace.folder, ...counts, warnings } };
}
