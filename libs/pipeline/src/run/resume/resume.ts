// Starts a run at a later stage: the scratch folder is made to look as if the earlier stages had
// just run, from what they published last time. The input is not read.
import { existsSync } from 'node:fs';
import { copyFile, link, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { stepOf } from '../tasks/steps.js';
import type { Run, Stage, Task } from '../tasks/task.js';
import type { Profile } from '../../core/profile/profile.js';
import { removeMainSeries } from '../../output/profile/main-series.js';
import { saveAdditions, saveTable, type Additions } from '../tasks/additions.js';
import { PROFILE_FILE } from '../../store/layout.js';
import { Workspace } from '../../store/workspace.js';
import type { StageSnapshot, Lineage } from '../../store/publish/lineage.js';
import { digestOf, FINDING_STAGES } from './lineage.js';

const RESUMABLE: Stage[] = [...FINDING_STAGES, 'report'];

export interface Published {
  folder: string;
  lineage: Lineage;
}

function pick<Fields extends object>(source: Fields, names: string[]): Fields {
  return Object.fromEntries(names.map((name) => [name, source[name as keyof Fields]])) as Fields;
}

function only<Fields extends object>(source: Fields, keeps: (name: string) => boolean): Fields {
  return pick(source, Object.keys(source).filter(keeps));
}

/** The profile as it was when a layer's stage had finished. Warnings are only ever appended. */
function rebuild(
  profile: Profile,
  { tableFields, columnFields, warnings }: StageSnapshot,
): Profile {
  const known = new Set(columnFields);
  const columns = profile.columns.map((column) => only(column, (name) => known.has(name)));
  return pick({ ...profile, columns, warnings: profile.warnings.slice(0, warnings) }, tableFields);
}

function additionsBetween(before: Profile, after: Profile): Additions {
  const added = <Fields extends object>(old: Fields, now: Fields): Fields =>
    only(now, (name) => !(name in old));
  return {
    table: { ...added(before, after), warnings: after.warnings.slice(before.warnings.length) },
    columns: after.columns.map((column, index) => added(before.columns[index], column)),
  };
}

/** Published files are never written to again, so the new results can share them. */
async function reuse(workspace: Workspace, folder: string, file: string): Promise<void> {
  const [source, target] = [join(folder, file), join(workspace.folder, file)];
  try {
    await link(source, target);
  } catch {
    // Another attempt was first, or the volume has no hard links.
    if (existsSync(target)) return;
    const draft = workspace.draftPath();
    await copyFile(source, draft);
    workspace.keep(draft, join('result', file));
    await rm(draft, { force: true });
  }
}

/** Each task gets the additions of its own columns; the first also gets those of the table. */
function seedAdditions(
  workspace: Workspace,
  tasks: Task[],
  found: Additions,
  files: string[],
): void {
  for (const [index, task] of tasks.entries()) {
    const [from, to] = task.columns ?? [0, 0];
    const own = Object.entries(found.columns).slice(from, to);
    const additions = { columns: Object.fromEntries(own), table: index === 0 ? found.table : {} };
    saveAdditions(workspace, task, additions, index === 0 ? files : []);
  }
}

/**
 * Fills the run's scratch folder, and returns the step to continue with: that of `from`, or an earlier one
 * if what lies between cannot be rebuilt exactly. Undefined if the input must be read again.
 */
export async function resumeFrom(
  run: Run,
  { folder, lineage }: Published,
  from: Stage,
): Promise<Task[] | undefined> {
  if (lineage.format !== 1) return undefined;
  const json = await readFile(join(folder, PROFILE_FILE), 'utf8');
  const published = removeMainSeries(JSON.parse(json) as Profile);
  const profiles: Profile[] = [];
  for (const layer of lineage.layers.slice(0, RESUMABLE.indexOf(from) + 1)) {
    const profile = rebuild(published, layer);
    const isWhole = layer.files.every((file) => existsSync(join(folder, file)));
    if (!isWhole || digestOf(profile, run.settings) !== layer.sha256) break;
    profiles.push(profile);
  }
  if (profiles.length === 0) return undefined;
  // The models need the structure, which the results of earlier versions lack.
  if (RESUMABLE[profiles.length - 1] === 'model' && !profiles[1].structure) profiles.pop();

  const workspace = new Workspace(run);
  const [table] = profiles;
  workspace.makeFolders(lineage.folders);
  saveTable(workspace, table);
  for (const [index, profile] of profiles.entries()) {
    const { files } = lineage.layers[index];
    for (const file of files) await reuse(workspace, folder, file);
    if (index === 0) continue;
    const tasks = stepOf(FINDING_STAGES[index - 1], table, run.settings);
    seedAdditions(workspace, tasks, additionsBetween(profiles[index - 1], profile), files);
  }
  return stepOf(RESUMABLE[profiles.length - 1], table, run.settings);
}
