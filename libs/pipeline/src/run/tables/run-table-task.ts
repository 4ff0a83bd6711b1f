// Runs a task of one table among several, and works out the step that follows for the whole file.
import { existsSync } from 'node:fs';
import { withTableSettings } from '@csvmill/settings/light';
import { MAIN_FOLDER } from '../../core/profile/tables.js';
import type { Workspace } from '../../store/workspace.js';
import type { Run, RunSummary, TableRun, Task, TaskResult } from '../tasks/task.js';
import { assembleResults } from './assemble-results.js';
import { failureOf, recordTable, settingsOf } from './catalog.js';
import { candidatesFor } from './earlier-tables.js';
import type { Catalog, Entry } from './entries.js';
import { neighboursOf, withListing } from './list-tables.js';
import { catalogName, mainReportStep, ofTable, stepFrom, withinTable } from './table-steps.js';
import { planStoreOf, scheduleOf, workspaceOf } from './table-workspace.js';

const FAILURE = 'failure';
const SUMMARY = 'summary';

/** Runs the task's stage for one table. */
type Perform = (run: TableRun, task: Task) => Promise<TaskResult>;

async function readTable(
  root: Workspace<Run>,
  task: Task,
  index: number,
  perform: Perform,
): Promise<Task[]> {
  const workspace = workspaceOf(root, index);
  const catalog = root.readIntermediate<Catalog>(catalogName(index));
  const entry = catalog.entries[index];
  const { stage, round, share } = task;
  try {
    if (stage === 'split' && existsSync(workspace.scratchPath(`${FAILURE}.json`))) {
      entry.failure = workspace.readIntermediate<Entry['failure']>(FAILURE);
    } else {
      const settings = settingsOf(entry, root.settings);
      const { next, read } = await perform({ ...workspace.run, settings }, withinTable(task));
      if (!read) return ofTable(next, index, share);
      recordTable(catalog, index, read, planStoreOf(root), root.settings);
    }
  } catch (error) {
    entry.failure = failureOf(error);
    if (stage === 'clean') {
      // The other parts of the table know nothing of this, and all must give the same next step.
      workspace.writeIntermediate(FAILURE, entry.failure);
      return ofTable([{ stage: 'split', id: `confirm-plan-${round}`, round }], index, share);
    }
  }
  return stepFrom(root, catalog, index + 1, share?.[1]);
}

async function reportTable(
  root: Workspace<Run>,
  task: Task,
  index: number,
  perform: Perform,
): Promise<TaskResult> {
  const schedule = scheduleOf(root);
  const at = schedule.indexes.indexOf(index);
  const workspace = workspaceOf(root, index);
  const { baselineCandidates } = root.run;
  const { summary } = await perform(
    {
      ...workspace.run,
      settings: withTableSettings(root.settings, schedule.own[at]),
      baselineCandidates:
        baselineCandidates && candidatesFor(schedule.tables[at], baselineCandidates),
      addListing: (profile) => withListing(profile, schedule, at),
    },
    withinTable(task),
  );
  if (!summary) throw new Error('The report stage gave no summary.');
  // Each host may mount the scratch folder elsewhere.
  const folder = summary.folder.slice(workspace.run.scratch.length + 1);
  workspace.writeIntermediate(SUMMARY, { ...summary, folder });
  if (schedule.tables[at].folder !== MAIN_FOLDER) return { next: mainReportStep(schedule) };
  const summaries = schedule.indexes.map((each) => {
    const own = workspaceOf(root, each);
    const stored = own.readIntermediate<RunSummary>(SUMMARY);
    return { ...stored, folder: own.scratchPath(stored.folder) };
  });
  return { next: [], summary: assembleResults(root, schedule, summaries) };
}

export async function runTableTask(
  root: Workspace<Run>,
  task: Task,
  index: number,
  perform: Perform,
): Promise<TaskResult> {
  if (task.round !== undefined) return { next: await readTable(root, task, index, perform) };
  if (task.stage === 'report') return reportTable(root, task, index, perform);
  const schedule = scheduleOf(root);
  const at = schedule.indexes.indexOf(index);
  const settings = withTableSettings(root.settings, schedule.own[at]);
  const run = { ...workspaceOf(root, index).run, settings, neighbours: neighboursOf(schedule, at) };
  const { next } = await perform(run, withinTable(task));
  return { next: schedule.steps[next[0].stage] ?? [] };
}
