// A bucket has no rename. A run's results are written under `<file>.results/<run>/`, and published by
// a conditional write of `<file>.results/current.json`, which names that folder.
import { randomUUID } from 'node:crypto';
import { sep } from 'node:path';
import { readJson } from '../storage/read-json.js';
import type { Storage } from '../storage/storage.js';
import { uploadFolder } from '../storage/transfer.js';
import { destinationOf } from './destination.js';
import type { ResultManifest } from './result-manifest.js';

export const CURRENT_FILE = 'current.json';
/** No upload takes this long, so one that began earlier has been abandoned, whoever began it. */
export const ABANDONED_MILLISECONDS = 86_400_000;
/** Any other folder is not csvmill's, and is never deleted. */
const RUN_FOLDER = /^\w+-[\da-f]{8}$/;

export interface Current<Outcome = unknown> {
  format: 1;
  /** The run's name. */
  folder: string;
  /** Of the input. */
  sha256: string;
  /** When the run began, by the clock of its host. */
  startedAt: number;
  /** Written by the service, which rebuilds its status records from it. */
  manifest?: ResultManifest<Outcome>;
  /** While the input grows: the folder of the last whole delivery, kept to compare with. */
  lastWhole?: string;
  /** `folder` has been deleted, or is about to be. */
  prunedAt?: number;
  /** The folders that this run has replaced. */
  replaced?: string[];
  /** New with each write. An ETag may be a digest of the content, and must never come back. */
  revision?: string;
}

/** `<file>.results`, with `/` on any system. */
export function resultsKeyOf(file: string): string {
  return destinationOf('', file).replaceAll(sep, '/');
}

/** Each attempt at a run uploads to a folder of its own, so no folder holds the files of two. */
export function newRunFolder(run: string): string {
  return `${run}-${randomUUID().slice(0, 8)}`;
}

async function readWithVersion<Outcome>(
  out: Storage,
  resultsKey: string,
): Promise<{ current?: Current<Outcome>; version: string | null }> {
  const found = await readJson<Current<Outcome> | null>(out, `${resultsKey}/${CURRENT_FILE}`);
  const current = found?.value?.format === 1 ? found.value : undefined;
  return { current, version: found?.version ?? null };
}

export async function readCurrent<Outcome>(
  out: Storage,
  resultsKey: string,
): Promise<Current<Outcome> | undefined> {
  return (await readWithVersion<Outcome>(out, resultsKey)).current;
}

/** Undefined if the results were pruned. */
export function publishedFolderOf(current: Current | undefined): string | undefined {
  return current?.prunedAt ? undefined : current?.folder;
}

function keptFoldersOf(current: Current | undefined): string[] {
  return [publishedFolderOf(current) ?? [], current?.lastWhole ?? []].flat();
}

/**
 * Changes `current.json`, unless `change` gives undefined, and gives what then stands there. `change`
 * is called after the read, and the write holds only if nobody has written since. So whatever it has
 * checked, such as that its run is the newest, no process can overtake it, however long it is frozen.
 */
export async function changeCurrent<Outcome>(
  out: Storage,
  resultsKey: string,
  change: (
    before?: Current<Outcome>,
  ) => Promise<Current<Outcome> | undefined> | Current<Outcome> | undefined,
): Promise<Current<Outcome> | undefined> {
  for (;;) {
    const { current: before, version: ifVersion } = await readWithVersion<Outcome>(out, resultsKey);
    const wanted = await change(before);
    if (!wanted) return before;
    const replaced = keptFoldersOf(before).filter((name) => !keptFoldersOf(wanted).includes(name));
    const after = { replaced, ...wanted, revision: randomUUID() };
    const json = `${JSON.stringify(after)}\n`;
    if (await out.write(`${resultsKey}/${CURRENT_FILE}`, json, { ifVersion })) return after;
  }
}

/**
 * Deletes a file's run folders that were replaced or abandoned. `areOver` is asked after the listing,
 * and gives those of the folders whose runs can no longer decide to publish.
 */
export async function clearOldRuns(
  out: Storage,
  resultsKey: string,
  areOver: (folders: string[]) => Promise<string[]> | string[],
): Promise<void> {
  const runs = new Map<string, { keys: string[]; modifiedAt: number }>();
  for await (const { key, modifiedAt } of out.list(`${resultsKey}/`)) {
    const [folder, ...below] = key.slice(resultsKey.length + 1).split('/');
    if (below.length === 0) continue;
    const run = runs.get(folder) ?? { keys: [], modifiedAt };
    run.keys.push(key);
    runs.set(folder, { ...run, modifiedAt: Math.max(run.modifiedAt, modifiedAt) });
  }
  if (runs.size === 0) return;
  const over = new Set(await areOver([...runs.keys()]));
  for (const [folder, { modifiedAt }] of runs) {
    if (RUN_FOLDER.test(folder) && Date.now() - modifiedAt > ABANDONED_MILLISECONDS)
      over.add(folder);
  }
  // A run that is over may have decided to publish just before. A write here makes its own fail.
  const current = await changeCurrent(out, resultsKey, (before) => {
    const settled = [...keptFoldersOf(before), ...(before?.replaced ?? [])];
    return [...over].every((folder) => settled.includes(folder)) ? undefined : before;
  });
  const old = [...new Set([...over, ...(current?.replaced ?? [])])].filter(
    (folder) => !keptFoldersOf(current).includes(folder),
  );
  await out.remove(old.flatMap((folder) => runs.get(folder)?.keys ?? []));
}

/** For runs without Redis, of which the one that began last wins. Gives the winner's folder. */
export async function publishUnlessOvertaken(
  out: Storage,
  resultsKey: string,
  { folder, sha256, startedAt }: Pick<Current, 'folder' | 'sha256' | 'startedAt'>,
): Promise<string | undefined> {
  const name = newRunFolder('run');
  await uploadFolder(out, folder, `${resultsKey}/${name}`);
  const current = await changeCurrent(out, resultsKey, (before) => {
    // A time in the future is that of a wrong clock, and must not block all later runs.
    const isOvertaken = before && before.startedAt > startedAt && before.startedAt <= Date.now();
    return isOvertaken ? undefined : { format: 1, folder: name, sha256, startedAt };
  });
  await clearOldRuns(out, resultsKey, () => [name]);
  return current?.folder;
}
