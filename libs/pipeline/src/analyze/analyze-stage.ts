import { columnsOf, stepOf } from '../flow/steps.js';
import type { Task, TaskResult } from '../flow/task.js';
import { isPlottable } from '../profile/table.js';
import { loadProfile, saveFindings, type Findings } from '../store/findings.js';
import { readSourceLinesAt, readValues } from '../store/stored-columns.js';
import type { Workspace } from '../store/workspace.js';
import { ColumnAnalyzer } from './analyze-column.js';
import { plotPoints } from './plot-points.js';

export function analyzeStage(workspace: Workspace, task: Task): TaskResult {
  const table = loadProfile(workspace);
  const findings: Findings = { columns: {}, table: {} };
  const buffer = new Float64Array(table.rows);
  const analyzer = new ColumnAnalyzer(table.rows, plotPoints(table.columns.length), (rows) =>
    readSourceLinesAt(workspace.folder, rows),
  );
  for (const index of columnsOf(task)) {
    const column = table.columns[index];
    if (!isPlottable(column)) continue;
    findings.columns[index] = analyzer.analyze(readValues(workspace.folder, column, buffer));
  }
  saveFindings(workspace, task, findings);
  return { next: stepOf('model', table, workspace.settings) };
}
