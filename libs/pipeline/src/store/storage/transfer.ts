// Copies between a storage and this host's disk.
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readdir, stat } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputChangedError } from '../../core/errors.js';
import type { ReadOptions, Storage, WriteOptions } from './storage.js';

/** Hides a request's latency, and leaves some of the SDK's 50 connections to other jobs. */
const REQUESTS_AT_ONCE = 16;

/** After a failure no further item is begun, and it is thrown once those under way have ended. */
export async function inParallel<Item>(
  items: Item[],
  work: (item: Item) => Promise<unknown>,
  atOnce = REQUESTS_AT_ONCE,
): Promise<void> {
  let next = 0;
  const failures: unknown[] = [];
  const drain = async (): Promise<void> => {
    while (next < items.length && failures.length === 0) {
      await work(items[next++]).catch((error: unknown) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: atOnce }, drain));
  if (failures.length > 0) throw failures[0];
}

/** A key can be any text, and must not lead out of the folder. */
export function pathOfKey(folder: string, key: string): string {
  const path = join(folder, key);
  if (path.startsWith(join(folder, sep))) return path;
  throw new Error(`The key ${key} is not a plain path.`);
}

/** What lies in a folder at any depth, by relative paths with `/`. */
export async function keysIn(folder: string): Promise<{ files: string[]; folders: string[] }> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const keysOf = (isFolder: boolean): string[] =>
    entries
      .filter((entry) => entry.isDirectory() === isFolder)
      .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'));
  return { files: keysOf(false), folders: keysOf(true) };
}

/** Throws `InputChangedError` if the object is gone. */
export async function download(
  storage: Storage,
  key: string,
  path: string,
  options?: ReadOptions,
): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const found = await storage.read(key, options);
  if (!found) throw new InputChangedError();
  await pipeline(found.content, createWriteStream(path));
}

/** Copies the wanted objects below a key. Throws `InputChangedError` if one goes meanwhile. */
export async function downloadFolder(
  storage: Storage,
  key: string,
  folder: string,
  isWanted: (name: string) => boolean = () => true,
): Promise<void> {
  const names: string[] = [];
  for await (const object of storage.list(`${key}/`)) names.push(object.key.slice(key.length + 1));
  await inParallel(
    names.filter((name) => name !== '' && !name.endsWith('/') && isWanted(name)),
    (name) => download(storage, `${key}/${name}`, pathOfKey(folder, name)),
  );
}

export async function upload(
  storage: Storage,
  path: string,
  key: string,
  options?: WriteOptions,
): Promise<boolean> {
  const { size: bytes } = await stat(path);
  const chunks = createReadStream(path);
  return storage.write(key, { bytes, chunks }, options).finally(() => chunks.destroy());
}

export async function uploadFolder(storage: Storage, folder: string, key: string): Promise<void> {
  const { files } = await keysIn(folder);
  await inParallel(files, (name) => upload(storage, join(folder, name), `${key}/${name}`));
}
