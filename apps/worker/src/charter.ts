// A run's first task fixes what the run stands for. Later tasks, and repeats of the first, go by that
// even if the input or their own worker's settings have changed since.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { identityOf, InputChangedError, isSameVersion, statInput } from '@csvmill/pipeline';
import type { RunReference } from '@csvmill/queue';
import { recipeOf, settingsFor, type FileSettings } from '@csvmill/settings';
import type { Workplace } from './workplace.js';

const CHARTER = 'charter.json';

export interface Charter {
  /** As this worker saw it. */
  identity: string;
  bytes: number;
  settings: FileSettings;
  recipe: string;
}

/** The run's intermediate files are gone, though Redis takes the run to be under way. */
export class ScratchLostError extends Error {
  override readonly name = 'ScratchLostError';
}

export function readCharter(scratch: string): Charter {
  try {
    return JSON.parse(readFileSync(join(scratch, CHARTER), 'utf8')) as Charter;
  } catch (error) {
    const lost = error instanceof SyntaxError || (error as { code?: string }).code === 'ENOENT';
    throw lost ? new ScratchLostError() : error;
  }
}

/** For a run that turns out to reuse stored results. */
export function amendRecipe(scratch: string, charter: Charter, recipe: string): void {
  const draft = join(scratch, randomUUID());
  writeFileSync(draft, JSON.stringify({ ...charter, recipe }));
  renameSync(draft, join(scratch, CHARTER));
}

function look({ settings }: Workplace, file: string): Pick<Charter, 'identity' | 'bytes'> {
  const stats = statInput({ folder: settings.inbox, confined: true }, file);
  if (!stats) throw new InputChangedError();
  return { identity: identityOf(stats), bytes: Number(stats.size) };
}

export function checkUnchanged(workplace: Workplace, file: string, charter: Charter): void {
  if (look(workplace, file).identity !== charter.identity) throw new InputChangedError();
}

/** Makes a run's scratch folder, if the input is still the version that a watcher saw rest. */
export function openCharter(workplace: Workplace, job: RunReference, rested: string): Charter {
  const input = look(workplace, job.file);
  if (!isSameVersion(input.identity, rested)) throw new InputChangedError();
  const settings = settingsFor(workplace.settings, job.file);
  const charter: Charter = { ...input, settings, recipe: recipeOf(settings, workplace.version) };
  const scratch = workplace.scratchArea.pathOf(job);
  mkdirSync(scratch, { recursive: true });
  try {
    writeFileSync(join(scratch, CHARTER), JSON.stringify(charter), { flag: 'wx' });
    return charter;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  const first = readCharter(scratch);
  if (first.identity !== input.identity) throw new InputChangedError();
  return first;
}
