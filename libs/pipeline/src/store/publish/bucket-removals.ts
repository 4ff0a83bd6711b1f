// Results in a bucket are gone once a conditional write of `current.json` says so. Their objects are deleted after that.
// A note under `.csvmill/removing/` is written first, and leads the next call to them after a crash.
import { createHash, randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { PROFILE_FILE } from '../layout.js';
import { readJson } from '../storage/read-json.js';
import type { Storage } from '../storage/storage.js';
import { ABANDONED_MILLISECONDS, changeCurrent, clearOldRuns } from './current-run.js';
import { publishedFolderOf, readCurrent, resultsKeyOf, type Current } from './current-run.js';
import { prunedManifestOf, SERVICE_FOLDER } from './result-manifest.js';
import type { Pruned, ResultManifest, ResultsVersion } from './result-manifest.js';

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

/** `mark` is given what stands while the note's folder is published, and may refuse. */
async function remove(
  out: Storage,
  note: Note,
  prunedAt: number,
  mark: (before: Current) => Current | undefined,
): Promise<boolean> {
  const noteKey = `${NOTES}${randomUUID()}.json`;
  await out.write(noteKey, JSON.stringify(note));
  const after = await changeCurrent(out, note.resultsKey, (before) => {
    const marked = before && publishedFolderOf(before) === note.folder ? mark(before) : undefined;
    return marked && { ...marked, prunedAt };
  });
  await clear(out, noteKey, note);
  return after?.prunedAt === prunedAt;
}

export function removeWithManifest(
  out: Storage,
  { file, outcome }: ResultManifest<{ results: string }>,
  pruned: Pruned,
): Promise<boolean> {
  const note = { resultsKey: resultsKeyOf(file), folder: posix.basename(outcome.results) };
  return remove(
    out,
    note,
    pruned.at,
    ({ manifest, ...rest }) =>
      manifest && { ...rest, manifest: prunedManifestOf(manifest, pruned) },
  );
}

export async function removeWithoutManifest(
  out: Storage,
  { file, profileSha256 }: ResultsVersion,
): Promise<boolean> {
  const resultsKey = resultsKeyOf(file);
  const folder = publishedFolderOf(await readCurrent(out, resultsKey));
  const profile = folder && (await out.read(`${resultsKey}/${folder}/${PROFILE_FILE}`));
  if (!profile) return false;
  const sha256 = createHash('sha256')
    .update(await buffer(profile.content))
    .digest('hex');
  if (sha256 !== profileSha256) return false;
  return remove(out, { resultsKey, folder }, Date.now(), (before) =>
    before.manifest ? undefined : before,
  );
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
