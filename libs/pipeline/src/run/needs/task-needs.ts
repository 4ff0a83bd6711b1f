// Which large scratch files a task is going to read, for a worker that has to fetch them first. This
// only has to be right as a rule: a task that misses a file fails, and is run again with that file.
import { relative, sep } from 'node:path';
import { ISSUES_WORK } from '../../output/outputs.js';
import { linesSegment, partFileName, valuesSegment } from '../../read/convert/part-file.js';
import { rangeOf } from '../../read/convert/read-part.js';
import { planName, type Plan } from '../../read/plan/plan.js';
import { CONVERTED_PARTS, type ConvertedParts } from '../../read/types/converted-parts.js';
import type { ByteRange } from '../../store/file-range.js';
import { LINES_FILE } from '../../store/layout.js';
import { RESULT_FOLDER, Workspace } from '../../store/workspace.js';
import { workspaceOf } from '../tables/table-workspace.js';
import { loadProfile } from '../tasks/additions.js';
import { columnsOf } from '../tasks/steps.js';
import type { Run, Stage, Task } from '../tasks/task.js';

/** A part's last row ends after its range, and is seldom longer than this. */
const MARGIN_BYTES = 256 << 10;

const RESULT_NAME = new RegExp(`^(?:table-\\d+/)?${RESULT_FOLDER}/`);
const TEXT_OR_PART_NAME = /^(?:table-\d+\/)?(?:text-|part-)/;

type Need = ByteRange | 'whole';

function needsOfClean(workspace: Workspace, { round = 0, part = 0 }: Task): [string, Need][] {
  const plan = workspace.readIntermediate<Plan>(planName(round));
  const [start, end] = rangeOf(plan, part);
  const { path, offset = 0, size } = plan.text;
  const range: ByteRange = [
    offset + Math.max(0, start - 1),
    offset + Math.min(size, end + MARGIN_BYTES),
  ];
  return [[path, plan.starts.length === 1 ? 'whole' : range]];
}

function needsOfSplit(workspace: Workspace, task: Task): [string, Need][] {
  // Confirming the plan takes only the reports on the parts.
  if (task.round !== undefined) return [];
  const { round, places, origins } = workspace.readIntermediate<ConvertedParts>(CONVERTED_PARTS);
  const columns = columnsOf(task).map((index) => origins[index].column);
  const isIssuesAlone = columns.length === 0 && task.tableWork?.join() === ISSUES_WORK;
  return places.map(({ offsets: own }, part) => {
    const name = partFileName(round, part);
    if (isIssuesAlone) return [name, [0, own[linesSegment(0)]]];
    if (task.tableWork) return [name, 'whole'];
    return [
      name,
      [own[linesSegment(Math.min(...columns))], own[valuesSegment(Math.max(...columns)) + 1]],
    ];
  });
}

/** Besides a task's own columns, those that may be the axis. */
function needsOfAnalysis(workspace: Workspace, task: Task): [string, Need][] {
  const own = new Set(columnsOf(task));
  const names = loadProfile(workspace).columns.flatMap(({ type, file, array }, index) => {
    if (own.has(index)) return [file, array ?? []].flat();
    if (task.tableWork) return array ?? file;
    return index === 0 || type === 'datetime' ? (array ?? []) : [];
  });
  return [LINES_FILE, ...names].map((name) => [`${RESULT_FOLDER}/${name}`, 'whole']);
}

const NEEDS_BY_STAGE: Partial<Record<Stage, typeof needsOfClean>> = {
  clean: needsOfClean,
  split: needsOfSplit,
  analyze: needsOfAnalysis,
  model: needsOfAnalysis,
};

/** Names are relative to the run's scratch folder, which must hold the small files already. */
export function needsOf(run: Run, task: Task): (name: string) => Need | undefined {
  const workspace = workspaceOf(new Workspace(run), task.table ?? 0);
  const nameOf = (name: string): string =>
    relative(run.scratch, workspace.scratchPath(name)).replaceAll(sep, '/');
  const found = NEEDS_BY_STAGE[task.stage]?.(workspace, task) ?? [];
  const needs = new Map(found.map(([name, need]) => [nameOf(name), need]));
  return (name) => {
    const isResult = RESULT_NAME.test(name);
    // Whoever writes the report also publishes the results, of all tables.
    if (isResult && task.stage === 'report') return 'whole';
    // A task takes any other file that is missing, such as a shared array, as not made, and does not fail.
    return isResult || TEXT_OR_PART_NAME.test(name) ? needs.get(name) : 'whole';
  };
}
