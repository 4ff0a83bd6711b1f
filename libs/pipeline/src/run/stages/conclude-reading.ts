import { dataEndOf, lastLineOf } from '../../read/blocks/read-table.js';
import { PartFiles, valuesSegment, type PartMetadata } from '../../read/convert/part-file.js';
import { withDoubts } from '../../read/doubts/check-reading.js';
import type { Plan } from '../../read/plan/plan.js';
import { stepOf } from '../tasks/steps.js';
import type { TaskResult } from '../tasks/task.js';
import { enforceRules } from '../../read/rules/enforce-rules.js';
import { CONVERTED_PARTS, type ConvertedParts } from '../../read/types/converted-parts.js';
import { describeTable } from '../../read/types/describe-table.js';
import type { Confirmation } from '../../read/types/check-plan.js';
import { saveTable } from '../tasks/additions.js';
import { ARRAYS_FOLDER, layoutOf } from '../../store/layout.js';
import type { Workspace } from '../../store/workspace.js';

/** Describes the table once its plan is confirmed, and starts the writing of its columns. */
export function concludeReading(
  workspace: Workspace,
  plan: Plan,
  round: number,
  parts: PartMetadata[],
  confirmation: Confirmation,
): TaskResult {
  const reports = parts.map(({ report }) => report);
  const { survey } = confirmation;
  const { firstLines, firstRows } = survey;
  const places = parts.map(({ offsets, starts }) => ({ offsets, starts }));
  const files = new PartFiles(workspace, round, places);
  const described = describeTable(plan, confirmation, workspace.settings, (column) => {
    const values = new Float64Array(survey.rows);
    firstRows.forEach((row, part) => values.set(files.values(part, valuesSegment(column)), row));
    return values;
  });
  const description = withDoubts(described, plan, reports, workspace.settings);

  const { table, origins } = description;
  enforceRules(workspace, plan, description, files);

  const { plottable, nonplottable, analysis } = layoutOf(table);
  workspace.makeFolders([plottable, nonplottable, analysis, ARRAYS_FOLDER]);
  const { rest } = plan.foot;
  const converted: ConvertedParts = {
    round,
    places,
    firstLines,
    firstRows,
    origins,
    skippedAbove: plan.head.skipped,
    rest: rest && { line: plan.head.dataLine + survey.lines - rest.lines, lines: rest.lines },
  };
  workspace.writeIntermediate(CONVERTED_PARTS, converted);
  saveTable(workspace, table);
  const read = {
    plan,
    table,
    dataEnd: dataEndOf(plan, reports),
    lastLine: lastLineOf(plan, reports),
  };
  return { next: stepOf('split', table, workspace.settings), read };
}
