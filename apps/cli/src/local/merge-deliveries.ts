// For `merge`: analyses each file, unless an earlier `merge` has done so with the same settings.
import { hash } from 'node:crypto';
import { statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { DatasetDelivery, Published } from '@csvmill/datasets';
import { entryIdOf, type Entry } from '@csvmill/feeds';
import {
  analyseFile,
  fileKeyOf,
  inputIdentityOf,
  inParallel,
  openStorage,
  readDelivery,
} from '@csvmill/pipeline';
import {
  PROFILE_FILE,
  profileSha256Of,
  readJson,
  readProfile,
  SERVICE_FOLDER,
  withThreads,
} from '@csvmill/pipeline';
import { resultsKeyOf, type ResultsStore, type ThreadPool } from '@csvmill/pipeline';
import { isBucketUrl, recipeOf, settingsFor, type Settings } from '@csvmill/settings';
import { version } from '../version.js';
import { withLocalPath } from './bucket-inputs.js';
import { deliverResults } from './deliver-results.js';
import { failureOf, type ReportedFailure } from './failure.js';
import { resultsFolderOf, workloadOf, type InputFile } from './list-inputs.js';

export interface Analysed {
  input: InputFile;
  entry: Entry;
  /** Absent if it has no results. */
  published?: Published;
  error?: ReportedFailure;
}

export const KEPT_FOLDER = `${SERVICE_FOLDER}/merged/`;

/** What is kept of a file for the next `merge`. */
export interface Kept extends Omit<Analysed, 'input'> {
  format: 1;
  /** Its version, and all that shapes its results and its entry. */
  stamp: string;
  /** Its results are not made again while the dataset has its rows. */
  isPruned?: true;
}

async function analyse(
  input: InputFile,
  arrivedAt: number,
  out: ResultsStore,
  settings: Settings,
  threads: ThreadPool,
): Promise<Omit<Analysed, 'input'>> {
  const arrival = { file: input.name, arrivedAt };
  const own = settingsFor(settings, input.name);
  let analysed: Omit<Analysed, 'input'> = { entry: arrival };
  try {
    await deliverResults(resultsFolderOf(input, out.location), settings, async (target) => {
      const summary = await withLocalPath(input.path, settings, (path) =>
        analyseFile({
          ...target,
          input: path,
          settings: own,
          threads,
        }),
      );
      const { folder, failure } = summary;
      const profile = readProfile(folder);
      const { sha256 } = profile.source;
      const delivery = await readDelivery(
        profile,
        { ...arrival, sha256, results: '' },
        {
          storage: await openStorage(folder, {}),
          folder: '.',
          key: own.key,
        },
      );
      analysed = {
        entry: { ...arrival, delivery, failure: failure?.code },
        published: {
          ...arrival,
          sha256,
          results: profileSha256Of(folder),
          failed: Boolean(failure),
        },
        error: failure && failureOf(failure),
      };
      return summary;
    });
    return analysed;
  } catch (thrown) {
    const error = failureOf(thrown);
    return { entry: { ...arrival, failure: error.code }, error };
  }
}

/** Whether the file need not be analysed again. Another command may have replaced or deleted its results. */
async function canDoWithout(
  { entry, published, isPruned }: Kept,
  isMerged: boolean,
  out: ResultsStore,
): Promise<boolean> {
  const key = await out.publishedKeyOf(`${resultsKeyOf(entry.file)}/${PROFILE_FILE}`);
  if (isMerged) return isPruned ?? key !== undefined;
  const profile = key && (await out.read(key));
  return profile ? hash('sha256', await buffer(profile.content)) === published?.results : false;
}

/** `merged` are the deliveries that the dataset has so far. `onEnd` is told of each file. */
export async function analyseDeliveries(
  inputs: InputFile[],
  out: ResultsStore,
  settings: Settings,
  merged: DatasetDelivery[],
  onEnd: (input: InputFile) => void,
): Promise<Analysed[]> {
  const startedAt = Date.now();
  const mergedResults = new Map(merged.map((one) => [entryIdOf(one), one.results]));
  const isMerged = ({ published }: Kept): boolean =>
    published !== undefined && mergedResults.get(entryIdOf(published)) === published.results;
  const all = new Array<Analysed>(inputs.length);
  const due: { at: number; key: string; arrivedAt: number; stamp?: string }[] = [];
  await inParallel([...inputs.entries()], async ([at, input]) => {
    const stats = isBucketUrl(input.path)
      ? undefined
      : statSync(input.path, { bigint: true, throwIfNoEntry: false });
    const own = settingsFor(settings, input.name);
    const stamp =
      stats && JSON.stringify([inputIdentityOf(stats), recipeOf(own, version), own.key]);
    const key = `${KEPT_FOLDER}${fileKeyOf(input.name)}.json`;
    const kept = stamp ? (await readJson<Kept>(out, key))?.value : undefined;
    const isCurrent =
      kept?.format === 1 && kept.stamp === stamp && (await canDoWithout(kept, isMerged(kept), out));
    if (isCurrent) onEnd((all[at] = { ...kept, input }).input);
    else due.push({ at, key, stamp, arrivedAt: stats ? Number(stats.ctimeMs) : startedAt });
  });
  const workload = workloadOf(
    settings,
    due.map(({ at }) => inputs[at]),
  );
  await withThreads({ ...workload, atOnce: true }, (threads) =>
    inParallel(
      due,
      async ({ at, key, arrivedAt, stamp }) => {
        const analysed = await analyse(inputs[at], arrivedAt, out, settings, threads);
        all[at] = { ...analysed, input: inputs[at] };
        if (stamp && analysed.published)
          await out.write(key, JSON.stringify({ format: 1, stamp, ...analysed } satisfies Kept));
        onEnd(inputs[at]);
      },
      threads.count + 1,
    ),
  );
  return all;
}
