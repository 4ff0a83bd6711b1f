// The first half of a run, for work that needs the columns of a table and no models of them.
import { mkdirSync } from 'node:fs';
import type { Profile } from '../../core/profile/profile.js';
import { loadProfile } from '../tasks/additions.js';
import { storedTablesOf } from './stored-tables.js';
import { runSteps, type StepRunner } from '../tasks/runner.js';
import type { Run } from '../tasks/task.js';

/** A table whose column files and arrays lie in a folder. */
export interface StoredTable {
  folder: string;
  table: Profile;
}

/**
 * Runs the stages before `before`, and gives the file's tables, the main one first. Creates the
 * scratch folder, whose parent must exist. `findKey` needs what `analyze` adds.
 */
export async function readColumns(
  reading: Omit<Run, 'inService'>,
  runner: StepRunner,
  before: 'analyze' | 'model' = 'analyze',
): Promise<StoredTable[]> {
  const run = { ...reading, inService: false };
  mkdirSync(run.scratch);
  await runSteps(run, runner, { before });
  return storedTablesOf(run).map(({ workspace, listed }) => ({
    folder: workspace.folder,
    table: listed(loadProfile(workspace, before === 'model' ? ['analyze'] : [])),
  }));
}
