// Results in a bucket are gone once a conditional write of `current.json` says so. Their objects are deleted after that.
// A note under `.csvmill/removing/` is written first, and leads the next call to them after a crash.
import { randomUUID } from 'node:crypto';
import { readJson } from '../storage/read-json.js';
import type { Storage } from '../storage/storage.js';
import { ABANDONED_MILLISECONDS, changeCurrent, clearOldRuns } from './current-run.js';
import { publishedFolderOf, readCurrent, resultsKeyOf } from './current-run.js';
import { isSameRun, prunedManifestOf, SERVICE_FOLDER } from './result-manifest.js';
import type { Pruned, ResultManifest } from './result-manifest.js';

const NOTES = `${SERVICE_FOLDER}/removing/`;

interface Note {
  resultsKey: string;
  /** The run's. */
  folder: string;
}

/** A folder that is still published is left alone. */
async function clear(out: Storage, noteKey: string, { resultsKey, folder }: Note): Promise<void> {
  await clearOldRuns(out, resultsKey, () => [folder]);
  await out.remove([noteKey]);
}

export async function removeFromBucket(
  out: Storage,
  manifest: ResultManifest<{ results: string }>,
  pruned: Pruned,
): Promise<boolean> {
  const resultsKey = resultsKeyOf(manifest.file);
  const note = { resultsKey, folder: manifest.outcome.results.slice(resultsKey.length + 1) };
  const noteKey = `${NOTES}${randomUUID()}.json`;
  await out.write(noteKey, JSON.stringify(note));
  const after = await changeCurrent(out, resultsKey, (before) =>
    before?.manifest && publishedFolderOf(before) && isSameRun(before.manifest, manifest)
      ? { ...before, manifest: prunedManifestOf(before.manifest, pruned) }
      : undefined,
  );
  await clear(out, noteKey, note);
  return after?.manifest?.pruned?.at === pruned.at;
}

export async function finishBucketRemovals(out: Storage): Promise<void> {
  for await (const { key, modifiedAt } of out.list(NOTES)) {
    const note = (await readJson<Note>(out, key))?.value;
    if (!note) continue;
    // Whoever wrote the note may yet write `current.json`, and crash then.
    const isUndecided = publishedFolderOf(await readCurrent(out, note.resultsKey)) === note.folder;
    if (!isUndecided || Date.now() - modifiedAt > ABANDONED_MILLISECONDS)
      await clear(out, key, note);
  }
}
