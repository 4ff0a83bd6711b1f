// The one loop of the stages `analyze` and `model`.
import { analyzersOf } from '../../analysis/analyzers.js';
import {
  ColumnContext,
  TableContext,
  type ColumnFindings,
  type Found,
} from '../../analysis/context/context.js';
import type { Profile } from '../../core/profile/profile.js';
import { holdRowBuffers } from '../../store/row-buffers.js';
import type { Workspace } from '../../store/workspace.js';
import { saveFindings, type Findings } from './findings.js';
import { columnsOf } from './steps.js';
import type { Task } from './task.js';

function merge(into: Found<object>, { warnings, ...fields }: Found<object>): void {
  Object.assign(into, fields);
  if (warnings) (into.warnings ??= []).push(...warnings);
}

/** Runs the analyzers that fall to a task, and saves their findings. */
export async function runAnalyzers(
  workspace: Workspace,
  task: Task,
  profile: Profile,
  afterColumn?: (index: number, found: ColumnFindings) => void,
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
  const findings: Findings = { columns: {}, table: {} };
  for (const analyze of tableAnalyzers) merge(findings.table, analyze(table));
  for (const index of columnsOf(task)) {
    const context = new ColumnContext(table, index);
    const found = (findings.columns[index] = {});
    for (const analyze of columnAnalyzers) {
      merge(found, analyze(context));
      Object.assign(context.column, found);
    }
    afterColumn?.(index, found);
  }
  saveFindings(workspace, task, findings);
}
