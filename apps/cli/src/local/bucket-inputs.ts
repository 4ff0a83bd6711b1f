// Inputs in a bucket, for the commands that work without Redis. Each is downloaded to a temporary
// folder for as long as it is worked on.
import { posix } from 'node:path';
import { checkBucket, download, downloadFolder, withScratch } from '@csvmill/pipeline';
import { isInputKey, isReadToCompare, oneLine, openStorage } from '@csvmill/pipeline';
import { InputError, pathOfKey, readCurrent, type Storage } from '@csvmill/pipeline';
import { isBucketUrl, parseBucketUrl, type Settings } from '@csvmill/settings';

export type BucketSettings = Pick<Settings, 's3Endpoint'>;

/** They stay open, so that credentials are looked up once. An idle connection keeps no process alive. */
const buckets = new Map<string, Promise<Storage>>();

/** The whole bucket of a URL, and the key in it. */
export async function locateInBucket(
  url: string,
  settings: BucketSettings,
): Promise<{ bucket: Storage; key: string }> {
  const { bucket: name, prefix } = parseBucketUrl(url);
  const id = `${settings.s3Endpoint} ${name}`;
  const opening = buckets.get(id) ?? openStorage(`s3://${name}`, settings);
  buckets.set(id, opening);
  return { bucket: await opening, key: prefix.slice(0, -1) };
}

/** The object at a URL, or else the inputs below it. A URL with neither fails when it is opened. */
export async function listObjects(
  url: string,
  settings: BucketSettings & Pick<Settings, 'out' | 'extensions'>,
): Promise<{ path: string; name: string; bytes: number }[]> {
  const { bucket, key } = await locateInBucket(url, settings);
  // The right to read one object is enough, so any error is left to the check below.
  const object = key === '' ? undefined : await bucket.stat(key).catch(() => undefined);
  const single = [{ path: url, name: posix.basename(key), bytes: object?.bytes ?? 0 }];
  if (object) return single;
  const folder = await openStorage(url, settings);
  const onSkipped = (file: string, reason: string): void =>
    console.error(oneLine(`${folder.location}/${file}: passed over: ${reason}`));
  const search = { ...settings, inbox: url, out: settings.out ?? '', onSkipped };
  const inputs = [];
  let isEmpty = true;
  try {
    await checkBucket(folder, 'read');
    for await (const { key: name, bytes } of folder.list('')) {
      isEmpty = false;
      if (isInputKey(search, name))
        inputs.push({ path: `${folder.location}/${name}`, name, bytes });
    }
  } finally {
    folder.close();
  }
  return isEmpty && key !== '' ? single : inputs;
}

/** Downloads an object, or as much of the results at a `.results` URL as a comparison reads. */
export async function downloadInput(
  url: string,
  settings: BucketSettings,
  folder: string,
): Promise<string> {
  const { bucket, key } = await locateInBucket(url, settings);
  const path = pathOfKey(folder, posix.basename(key) || 'input');
  const current = key.endsWith('.results') ? await readCurrent(bucket, key) : undefined;
  if (current?.prunedAt) {
    const remedy = 'Name the input instead, or rerun it.';
    throw new InputError('unreadable-file', 'These results were pruned.', remedy);
  }
  const object = current ? undefined : await bucket.stat(key);
  if (current) await downloadFolder(bucket, `${key}/${current.folder}`, path, isReadToCompare);
  else if (object) await download(bucket, key, path, { version: object.version });
  else throw new InputError('unreadable-file', 'There is no such object.', 'Check the URL.');
  return path;
}

/** Calls `work` with a path at which this host can read a file or an object. */
export function withLocalPath<Result>(
  path: string,
  settings: BucketSettings,
  work: (localPath: string) => Promise<Result>,
): Promise<Result> {
  if (!isBucketUrl(path)) return work(path);
  return withScratch(async (folder) => work(await downloadInput(path, settings, folder)));
}
