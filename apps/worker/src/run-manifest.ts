// A run's first task records the input's version and the settings in the run manifest. Later tasks,
// and repeats of the first, use those even if the input or their worker's settings have changed.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputChangedError, isSameVersion, versionInInbox } from '@csvmill/pipeline';
import { isGrowingIdentity, isSameInode, type InputVersion } from '@csvmill/pipeline';
import { readCorrections } from '@csvmill/corrections';
import { correctedSettingsFor, correctionOf, recipeOf } from '@csvmill/settings';
import type { CorrectableSettings, FileSettings } from '@csvmill/settings';
import type { WorkerContext } from './context.js';
import { ScratchLostError } from './scratch/scratch-area.js';

/** The name carries the format of the scratch folder: a run that finds another starts over. */
const MANIFEST_FILE = 'run-manifest-3.json';
/** Fewer than the restarts after which a run fails, so that corrections alone never fail one. */
const MAX_RESTARTS_FOR_CORRECTIONS = 3;

export interface RunManifest {
  /** As this worker saw it. */
  identity: string;
  bytes: number;
  settings: FileSettings;
  recipe: string;
  /** The part of `settings` that stems from corrections. */
  correction?: CorrectableSettings;
  /** The input is still being written. `detect` makes sure that it reads a single version. */
  growing?: boolean;
}

export function readRunManifest(scratch: string): RunManifest {
  try {
    return JSON.parse(readFileSync(join(scratch, MANIFEST_FILE), 'utf8')) as RunManifest;
  } catch (error) {
    const lost = error instanceof SyntaxError || (error as { code?: string }).code === 'ENOENT';
    throw lost ? new ScratchLostError() : error;
  }
}

/** For a run that turns out to reuse stored results. */
export function updateRecipe(scratch: string, manifest: RunManifest, recipe: string): void {
  const draft = join(scratch, randomUUID());
  writeFileSync(draft, JSON.stringify({ ...manifest, recipe }));
  renameSync(draft, join(scratch, MANIFEST_FILE));
}

async function statFile({ storage }: WorkerContext, file: string): Promise<InputVersion> {
  const version = await versionInInbox(storage.inbox, file);
  if (!version) throw new InputChangedError();
  return version;
}

function describes(manifest: RunManifest, identity: string): boolean {
  return manifest.growing
    ? isSameInode(manifest.identity, identity)
    : manifest.identity === identity;
}

export async function checkUnchanged(
  context: WorkerContext,
  file: string,
  manifest: RunManifest,
): Promise<void> {
  // A download is of one version, and does not change.
  if (!context.storage.inbox.folder) return;
  if (!describes(manifest, (await statFile(context, file)).identity)) throw new InputChangedError();
}

/** Has a run start over if its file was corrected meanwhile, as a running file cannot be queued again. */
export async function checkCorrection(
  { storage, log }: WorkerContext,
  file: string,
  { correction = {} }: RunManifest,
  restarts: number,
): Promise<void> {
  const current = correctionOf((await readCorrections(storage.out, log)).inForce, file);
  if (restarts >= MAX_RESTARTS_FOR_CORRECTIONS || isDeepStrictEqual(correction, current)) return;
  log.info({ file }, 'corrected while it ran');
  throw new ScratchLostError();
}

/** Makes a run's scratch folder, if the input is growing or still the version that was queued. */
export async function openRunManifest(
  context: WorkerContext,
  scratch: string,
  file: string,
  queued: string,
): Promise<RunManifest> {
  const input = await statFile(context, file);
  const growing = isGrowingIdentity(queued);
  if (!growing && !isSameVersion(input.identity, queued)) throw new InputChangedError();
  const { inForce } = await readCorrections(context.storage.out, context.log);
  const settings = correctedSettingsFor(context.settings, inForce, file);
  const correction = correctionOf(inForce, file);
  const recipe = recipeOf(settings, context.version);
  const manifest: RunManifest = { ...input, settings, recipe, correction, growing };
  mkdirSync(scratch, { recursive: true });
  try {
    writeFileSync(join(scratch, MANIFEST_FILE), JSON.stringify(manifest), { flag: 'wx' });
    return manifest;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  const first = readRunManifest(scratch);
  if (!describes(first, input.identity)) throw new InputChangedError();
  return first;
}
