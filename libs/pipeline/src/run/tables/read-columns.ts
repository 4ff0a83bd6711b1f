// The first half of a run, for work that needs the columns of a table and no analysis of them.
import { mkdirSync } from 'node:fs';
import type { Table } from '../../core/profile/table.js';
import { loadProfile } from '../tasks/additions.js';
import { storedTablesOf } from './stored-tables.js';
import { runSteps, type StepRunner } from '../tasks/runner.js';
import type { Run } from '../tasks/task.js';

/** A table whose column files and arrays lie in a folder. */
export interface StoredTable {
  folder: string;
  table: Table;
}

/**
 * Runs the stages before `analyze`, and gives the file's tables, the main one first. Creates the
 * scratch folder, whose parent must exist.
 */
export async function readColumns(
  reading: Omit<Run, 'inService'>,
  runner: StepRunner,
): Promise<StoredTable[]> {
  const run = { ...reading, inService: false };
  mkdirSync(run.scratch);
  await runSteps(run, runner, { before: 'analyze' });
  return storedTablesOf(run).map(({ workspace, listed }) => ({
    folder: workspace.folder,
    table: listed(loadProfile(workspace)),
  }));
}
