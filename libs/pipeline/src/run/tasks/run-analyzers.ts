// The one loop of the stages `analyze` and `model`.
import { analyzersOf } from '../../analysis/analyzers.js';
import {
  ColumnContext,
  TableContext,
  type ColumnAdditions,
  type Found,
} from '../../analysis/context/context.js';
import type { Profile } from '../../core/profile/profile.js';
import { holdRowBuffers } from '../../store/row-buffers.js';
import type { Workspace } from '../../store/workspace.js';
import { saveAdditions, type Additions } from './additions.js';
import { columnsOf } from './steps.js';
import type { Task } from './task.js';

function merge(into: Found<object>, { warnings, ...fields }: Found<object>): void {
  Object.assign(into, fields);
  if (warnings) (into.warnings ??= []).push(...warnings);
}

/** Runs the analyzers that fall to a task, and saves their additions. */
export async function runAnalyzers(
  workspace: Workspace,
  task: Task,
  profile: Profile,
  afterColumn?: (index: number, found: ColumnAdditions) => void,
): Promise<void> {
  const ofTable = analyzersOf(task.stage, 'table').filter(
    (analyzer) =>
      task.tableWork?.includes(analyzer.sharesTaskOf ?? analyzer.name) &&
      (analyzer.isNeeded?.(profile, workspace.settings) ?? true),
  );
  const ofColumns = task.columns ? analyzersOf(task.stage, 'column') : [];
  const tableAnalyzers = await Promise.all(ofTable.map((analyzer) => analyzer.load()));
  const columnAnalyzers = await Promise.all(ofColumns.map((analyzer) => analyzer.load()));

  // Nothing is awaited from here on: another task in this thread would take the row buffers.
  holdRowBuffers();
  const table = new TableContext(workspace.inZone(profile.dialect.timezone), profile);
  const additions: Additions = { columns: {}, table: {} };
  for (const analyze of tableAnalyzers) merge(additions.table, analyze(table));
  for (const index of columnsOf(task)) {
    const context = new ColumnContext(table, index);
    const found = (additions.columns[index] = {});
    for (const analyze of columnAnalyzers) {
      merge(found, analyze(context));
      Object.assign(context.column, found);
    }
    afterColumn?.(index, found);
  }
  saveAdditions(workspace, task, additions);
}
