// The `split` stage joins the converted parts of a file into whole columns, and writes what is made
// from rows: issues.csv and the cleaned CSV.
import {
  linesSegment,
  PartFiles,
  valuesSegment,
  type PartMetadata,
} from '../../read/convert/part-file.js';
import { partReportName, planName, type Plan } from '../../read/plan/plan.js';
import { cleanStep, columnsOf, stepOf } from '../tasks/steps.js';
import type { TableRun, Task, TaskResult } from '../tasks/task.js';
import { checkPlan } from '../../read/types/check-plan.js';
import { sharedProfile } from '../tasks/additions.js';
import type { Workspace } from '../../store/workspace.js';
import { npyHeader } from '../../store/npy.js';
import { nameLineOf } from '../../store/stored-columns.js';
import { CONVERTED_PARTS, type ConvertedParts } from '../../read/types/converted-parts.js';
import { concludeReading } from './conclude-reading.js';
import { Segments } from '../../read/types/segments.js';
import { INVALID } from '../../read/convert/column-buffers.js';
import { writeArray } from '../../output/arrays/arrays-output.js';
import { writeColumnFile } from '../../output/columns/columns-output.js';
import { writeIssues, writeSourceLines } from '../../output/issues/write-issues.js';
import { ISSUES_WORK, writeRowOutputs } from '../../output/outputs.js';

/** Confirms the plan of a file that was read in parts, or has the parts read again. */
function confirmPlan(workspace: Workspace, round: number): TaskResult {
  const stored = workspace.readIntermediate<Plan>(planName(round));
  const { text } = stored;
  // A copy is named relative to the scratch folder, which each host may mount elsewhere.
  const path = text.identity ? text.path : workspace.scratchPath(text.path);
  const plan = { ...stored, text: { ...text, path } };
  const notes = plan.starts.map((_, part) =>
    workspace.readIntermediate<PartMetadata>(partReportName(round, part)),
  );
  const checked = checkPlan(
    plan,
    notes.map(({ report }) => report),
    workspace.settings,
  );
  if (!('revised' in checked)) return concludeReading(workspace, plan, round, notes, checked);
  workspace.writeIntermediate(planName(round + 1), { ...checked.revised, text });
  return { next: cleanStep(checked.revised, round + 1) };
}

function withInvalidAsNaN(values: Float64Array): Float64Array {
  for (let row = 0; row < values.length; row++) if (values[row] === INVALID) values[row] = NaN;
  return values;
}

export function splitStage(workspace: Workspace<TableRun>, task: Task): TaskResult {
  if (task.round !== undefined) return confirmPlan(workspace, task.round);
  const table = sharedProfile(workspace);
  const reading = workspace.readIntermediate<ConvertedParts>(CONVERTED_PARTS);
  const files = new PartFiles(workspace, reading.round, reading.places);
  const segments = new Segments(files, reading.firstRows);
  const parts = [...reading.firstRows.keys()];
  const { origins } = reading;
  const { tableWork = [] } = task;
  writeRowOutputs(workspace, table, tableWork, () =>
    parts.map((part) => (index) => ({
      lines: segments.lines(origins[index], part),
      mayHaveFormulas: Boolean(origins[index].hasFormulas),
    })),
  );
  if (tableWork.includes(ISSUES_WORK)) {
    writeIssues(workspace, table, reading, files, workspace.run.neighbours);
    writeSourceLines(workspace, table.rows, reading, files);
  }
  for (const index of columnsOf(task)) {
    const [column, origin] = [table.columns[index], origins[index]];
    const isLinked = (segment: number, header: Buffer, name: string): boolean =>
      !origin.amendment && files.linkResult(segment, header, name);
    if (!isLinked(linesSegment(origin.column), nameLineOf(column.name), column.file)) {
      writeColumnFile(workspace, column, (append) => {
        for (const part of parts) append(segments.lines(origin, part));
      });
    }
    if (column.array === null) continue;
    if (
      column.invalid === 0 &&
      isLinked(valuesSegment(origin.column), npyHeader(table.rows), column.array)
    )
      continue;
    writeArray(workspace, column.array, table.rows, parts, (part) => {
      const values = segments.values(origin, part);
      return column.invalid > 0 ? withInvalidAsNaN(values) : values;
    });
  }
  return { next: stepOf('analyze', table, workspace.settings) };
}
