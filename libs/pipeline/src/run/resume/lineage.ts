// Which fields of the profile, and which files of the results, each stage contributed. It is traced
// from what the stages really left, so a new field or file needs no entry anywhere.
import { createHash } from 'node:crypto';
import type { FileSettings } from '@csvmill/settings';
import type { Stage } from '../tasks/task.js';
import type { Profile } from '../../core/profile/profile.js';
import { mergeAdditions, loadProfile } from '../tasks/additions.js';
import type { StageSnapshot, Lineage } from '../../store/publish/lineage.js';
import { keysIn } from '../../store/storage/transfer.js';
import type { Workspace } from '../../store/workspace.js';

/** The stages that add to the profile, between reading and the report. */
export const FINDING_STAGES: Stage[] = ['analyze', 'model'];

/** Covers `--outputs` too: a stage that wrote other files than are now wanted must run again. */
export function digestOf(profile: Profile, { outputs = [] }: FileSettings): string {
  return createHash('sha256').update(JSON.stringify(profile)).update(outputs.join()).digest('hex');
}

function layerOf({ settings }: Workspace, profile: Profile, files: string[]): StageSnapshot {
  return {
    tableFields: Object.keys(profile),
    columnFields: [...new Set(profile.columns.flatMap((column) => Object.keys(column)))],
    warnings: profile.warnings.length,
    sha256: digestOf(profile, settings),
    files,
  };
}

/** The profile with all additions. In the service, also a layer for each stage: what it added. */
export function loadWithSnapshots(workspace: Workspace): {
  profile: Profile;
  layers?: StageSnapshot[];
} {
  if (!workspace.run.inService) return { profile: loadProfile(workspace, FINDING_STAGES) };
  const profile = loadProfile(workspace);
  const layers = [layerOf(workspace, profile, [])];
  for (const stage of FINDING_STAGES) {
    layers.push(layerOf(workspace, profile, mergeAdditions(workspace, profile, stage)));
  }
  return { profile, layers };
}

/** To be called when the report has been written through this workspace. */
export async function traceLineage(
  workspace: Workspace,
  [table, ...later]: StageSnapshot[],
): Promise<Lineage> {
  const written = await keysIn(workspace.folder);
  const notRead = new Set([...later.flatMap(({ files }) => files), ...workspace.written]);
  const files = written.files.filter((path) => !notRead.has(path)).sort();
  return { format: 1, layers: [{ ...table, files }, ...later], folders: written.folders.sort() };
}
