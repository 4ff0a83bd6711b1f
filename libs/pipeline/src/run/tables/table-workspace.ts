// The first table of a file works in the run's scratch folder, and each other in a folder within it.
import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import type { PreparedText } from '../../read/formats/prepare-text.js';
import { planName, type Plan } from '../../read/plan/plan.js';
import { identityOf, type TextFile } from '../../read/records/text-window.js';
import { Workspace } from '../../store/workspace.js';
import type { Run, Stage, Task } from '../tasks/task.js';
import type { PlanStore } from './entries.js';
import type { Listed } from './list-tables.js';

/** The intermediate file that is written when all tables have been read. */
export const SCHEDULE = 'schedule';
/** Written just before that, and also if no table can be read. */
export const LAST_CATALOG = 'catalog';
const PREPARED = 'prepared';

export interface Schedule extends Listed {
  /** The tasks of all tables, for each stage between reading and the report. */
  steps: Partial<Record<Stage, Task[]>>;
}

export function workspaceOf(root: Workspace<Run>, index: number): Workspace<Run> {
  if (index === 0) return new Workspace(root.run);
  return new Workspace({ ...root.run, scratch: root.scratchPath(`table-${index}`) });
}

/** Every task of every table needs the schedule, which grows with the tables. */
let lastRead: { key: string; schedule: Schedule } | undefined;

export function scheduleOf(root: Workspace): Schedule {
  const path = root.scratchPath(`${SCHEDULE}.json`);
  const key = `${path} ${identityOf(statSync(path, { bigint: true }))}`;
  if (lastRead?.key !== key) lastRead = { key, schedule: root.readIntermediate(SCHEDULE) };
  return lastRead.schedule;
}

/** Undefined for a plain file with one table. */
export function readSchedule(root: Workspace): Schedule | undefined {
  return existsSync(root.scratchPath(`${SCHEDULE}.json`)) ? scheduleOf(root) : undefined;
}

/** Moves a text into a table's folder, unless it is the input itself or is there already. */
function keepText(workspace: Workspace, { text, source }: Pick<Plan, 'text' | 'source'>): TextFile {
  if (text.identity) return text;
  // A block stays within the text of its sheet or member.
  if (text.offset !== undefined)
    return { ...text, path: relative(workspace.run.scratch, text.path) };
  // Named by its content, since another attempt may have seen another version of the input.
  const path = `text-${source.sha256}`;
  workspace.keep(text.path, path);
  rmSync(text.path, { force: true });
  return { path, size: text.size };
}

export function planStoreOf(root: Workspace<Run>): PlanStore {
  const open = (index: number): Workspace => {
    const workspace = workspaceOf(root, index);
    try {
      if (index > 0) mkdirSync(workspace.run.scratch);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    return workspace;
  };
  return {
    save(index, plan) {
      const workspace = open(index);
      workspace.writeIntermediate(planName(0), { ...plan, text: keepText(workspace, plan) });
    },
    saveText(index, prepared) {
      const workspace = open(index);
      const text = keepText(workspace, prepared);
      // The copy of a growing file has been cut to its whole records.
      if (!text.identity) text.size = statSync(workspace.scratchPath(text.path)).size;
      workspace.writeIntermediate(PREPARED, { ...prepared, text });
    },
    textOf(index) {
      const workspace = workspaceOf(root, index);
      const prepared = workspace.readIntermediate<PreparedText>(PREPARED);
      if (!prepared.text.identity) prepared.text.path = workspace.scratchPath(prepared.text.path);
      return prepared;
    },
  };
}
