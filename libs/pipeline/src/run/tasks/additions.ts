// Each task of `analyze` and `model` saves its additions to the profile in an intermediate file. Merged
// in a fixed order, they give the same profile however the columns were divided among tasks.
import { statSync } from 'node:fs';
import { identityOf } from '../../read/records/text-window.js';
import type { ColumnAdditions, Found, TableAdditions } from '../../analysis/context/context.js';
import { markStructureColumns } from '../../analysis/structure/structure-purposes.js';
import { stepOf } from './steps.js';
import type { Stage, Task } from './task.js';
import type { Profile } from '../../core/profile/profile.js';
import type { Table } from '../../core/profile/table.js';
import type { Workspace } from '../../store/workspace.js';

export interface Additions {
  /** By column index. */
  columns: Record<number, ColumnAdditions>;
  table: TableAdditions;
}

export function saveTable(workspace: Workspace, table: Table): void {
  workspace.writeIntermediate('table', table);
}

/** Called last in a task. It also saves the names of the files that the task wrote, for a later `rerun --from`. */
export function saveAdditions(
  workspace: Workspace,
  task: Task,
  additions: Additions,
  files = workspace.written,
): void {
  workspace.writeIntermediate(task.id, { ...additions, files });
}

function addFound(
  profile: Profile,
  target: object,
  { warnings = [], ...fields }: Found<object>,
): void {
  Object.assign(target, fields);
  profile.warnings.push(...warnings);
}

/** Merges the additions of a finished stage into the profile, and gives the files that it wrote. */
export function mergeAdditions(workspace: Workspace, profile: Profile, stage: Stage): string[] {
  // Table work first, then the columns from left to right.
  const placeOf = (task: Task): number => task.columns?.[0] ?? -1;
  const tasks = stepOf(stage, profile, workspace.settings).sort((a, b) => placeOf(a) - placeOf(b));
  const written = tasks.flatMap((task) => {
    const { table, columns, files } = workspace.readIntermediate<Additions & { files: string[] }>(
      task.id,
    );
    addFound(profile, profile, table);
    for (const [index, found] of Object.entries(columns))
      addFound(profile, profile.columns[+index], found);
    return files;
  });
  if (stage === 'analyze') markStructureColumns(profile);
  return written;
}

/** The table with the additions of the given stages. */
export function loadProfile(workspace: Workspace, stages: Stage[] = []): Profile {
  const profile = workspace.readIntermediate<Profile>('table');
  for (const stage of stages) mergeAdditions(workspace, profile, stage);
  return profile;
}

/** Held weakly, for this thread's next task. */
let last: { key: string; profile: WeakRef<Profile> } | undefined;

/**
 * Like `loadProfile`, for tasks that do not change it. Those of one thread share it, since parsing a
 * wide table's profile takes as long as the work on a group of its columns.
 */
export function sharedProfile(workspace: Workspace, stages: Stage[] = []): Profile {
  // A run that starts over makes its folder anew, perhaps from another version of the input.
  const version = identityOf(statSync(workspace.scratchPath('table.json'), { bigint: true }));
  const key = [workspace.folder, version, ...stages].join();
  const profile = (last?.key === key && last.profile.deref()) || loadProfile(workspace, stages);
  last = { key, profile: new WeakRef(profile) };
  return profile;
}
