// A file's published results as a delivery for its dataset.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Arrival } from '@csvmill/feeds';
import { analyseFile, ARRAYS_FOLDER, isReadToCompare, PROFILE_FILE } from '@csvmill/pipeline';
import {
  LINES_FILE,
  profileSha256Of,
  readProfile,
  withScratch,
  withThreads,
} from '@csvmill/pipeline';
import { InputChangedError, InputError, type Profile, type ResultsStore } from '@csvmill/pipeline';
import type { FileSettings } from '@csvmill/settings';
import type { Incoming } from './update-dataset.js';

export interface Published extends Arrival, Pick<Incoming, 'results' | 'failed'> {
  /** Of the input. */
  sha256: string;
  isPruned?: boolean;
}

/** The input on this host, for results that lack what a dataset needs. `folder` is empty, and there for a download. */
export type FindInput = (folder: string) => Promise<{ input: string; settings: FileSettings }>;

const isNeeded = (name: string): boolean =>
  isReadToCompare(name) && !name.startsWith(`${ARRAYS_FOLDER}/`);

/** False if `--outputs` has left out the columns or the lines, or `--redact` the figures. */
function areWhole(folder: string, { columns, redacted }: Profile): boolean {
  return !redacted && existsSync(join(folder, LINES_FILE)) && columns.every(({ file }) => file);
}

async function analyseAgain(
  { sha256 }: Published,
  findInput: FindInput,
  scratch: string,
): Promise<string | undefined> {
  const { input, settings } = await findInput(join(scratch, 'input'));
  const destination = join(scratch, 'again');
  await withThreads({ jobs: 1, sizes: [] }, (threads) =>
    analyseFile({
      ...{ input, destination, threads, fsync: false },
      settings: { ...settings, outputs: ['columns', 'arrays'], redact: false, analyzers: [] },
    }),
  );
  return readProfile(destination).source.sha256 === sha256 ? destination : undefined;
}

export function incomingOf(
  out: ResultsStore,
  published: Published,
  findInput: FindInput,
): Incoming {
  return {
    ...published,
    withResults: (read) =>
      withScratch(async (scratch) => {
        const folder = await out.localResults(
          published.file,
          'current',
          () => join(scratch, 'results'),
          isNeeded,
        );
        // Results that are replaced meanwhile may have been read in part. The new ones get their turn.
        const stand = (): boolean =>
          existsSync(join(folder, PROFILE_FILE)) && profileSha256Of(folder) === published.results;
        try {
          if (!published.isPruned && !stand()) return undefined;
          const profile = published.isPruned ? undefined : readProfile(folder);
          if (!profile || !areWhole(folder, profile)) {
            const again = await analyseAgain(published, findInput, scratch);
            return again === undefined ? undefined : await read(again);
          }
          const result = await read(folder, profile);
          return stand() ? result : undefined;
        } catch (error) {
          if (
            error instanceof InputError ||
            error instanceof InputChangedError ||
            (!published.isPruned && !stand())
          )
            return undefined;
          throw error;
        }
      }),
  };
}
