// An input of the service, in a folder or in a bucket.
import { createHash } from 'node:crypto';
import { join, posix } from 'node:path';
import { inputIdentityOf, type ResultManifest } from '../../store/publish/result-manifest.js';
import { objectIdentityOf, versionOfIdentity } from '../../store/storage/object-identity.js';
import type { ReadOptions, Storage } from '../../store/storage/storage.js';
import { download, pathOfKey } from '../../store/storage/transfer.js';
import { statInput } from './find-inputs.js';

export interface InputVersion {
  identity: string;
  bytes: number;
}

/** The version that is in the inbox now, if there is one. */
export async function versionInInbox(
  inbox: Storage,
  file: string,
): Promise<InputVersion | undefined> {
  if (inbox.folder) {
    const stats = statInput({ folder: inbox.folder, confined: true }, file);
    return stats && { identity: inputIdentityOf(stats), bytes: Number(stats.size) };
  }
  const object = await inbox.stat(file);
  return object && { identity: objectIdentityOf(object), bytes: object.bytes };
}

/**
 * A path at which this host can read an input. An object is downloaded into `newFolder()` under its
 * own name, or only its `range`. `InputChangedError` is thrown if it is not of the given identity.
 */
export async function localInput(
  inbox: Storage,
  { file, identity, range }: { file: string; identity?: string } & Pick<ReadOptions, 'range'>,
  newFolder: () => string,
): Promise<string> {
  if (inbox.folder) return join(inbox.folder, file);
  const path = pathOfKey(newFolder(), posix.basename(file));
  await download(inbox, file, path, { version: identity && versionOfIdentity(identity), range });
  return path;
}

/** Whether the input begins with exactly the bytes from which the results were made. */
export async function isEarlierPart(
  inbox: Storage,
  { file, bytes, outcome }: ResultManifest<{ sha256: string }>,
): Promise<boolean> {
  const hash = createHash('sha256');
  try {
    const start = await inbox.read(file, { range: [0, bytes] });
    for await (const chunk of start?.content ?? []) hash.update(chunk as Buffer);
  } catch {
    // The input cannot be read, and its run will fail for that.
    return false;
  }
  return hash.digest('hex') === outcome.sha256;
}
