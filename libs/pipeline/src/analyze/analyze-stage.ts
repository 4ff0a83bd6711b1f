import { columnsOf, stepOf } from '../flow/steps.js';
import type { Task, TaskResult } from '../flow/task.js';
import { isPlottable } from '../profile/table.js';
import { loadProfile, saveFindings, type Findings } from '../store/findings.js';
import { rowBuffer } from '../store/row-buffers.js';
import { shareArray } from '../store/shared-array.js';
import { readSourceLinesAt, readValues } from '../store/stored-columns.js';
import type { Workspace } from '../store/workspace.js';
import { ColumnAnalyzer } from './analyze-column.js';
import { logMomentsOf } from './log-moments.js';
import { plotPoints } from './plot-points.js';
import { FIT_SAMPLE, fitSampleName, fitSampleOf } from './sample.js';

export function analyzeStage(workspace: Workspace, task: Task): TaskResult {
  const table = loadProfile(workspace);
  const findings: Findings = { columns: {}, table: {} };
  const buffer = rowBuffer(0, table.rows);
  const analyzer = new ColumnAnalyzer(table.rows, plotPoints(table.columns.length), (rows) =>
    readSourceLinesAt(workspace.folder, rows),
  );
  for (const index of columnsOf(task)) {
    const column = table.columns[index];
    if (!isPlottable(column)) continue;
    findings.columns[index] = analyzer.analyze(readValues(workspace.folder, column, buffer));
    if (column.type === 'datetime') continue;
    const { sorted } = analyzer;
    findings.columns[index].logMoments = sorted[0] > 0 ? logMomentsOf(sorted) : null;
    if (sorted.length > FIT_SAMPLE)
      shareArray(workspace, fitSampleName(index), fitSampleOf(sorted));
  }
  saveFindings(workspace, task, findings);
  return { next: stepOf('model', table, workspace.settings) };
}
