import { randomUUID } from 'node:crypto';
import { constants, existsSync, type BigIntStats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { flushPaths, foldersUpFrom } from '@csvmill/disk';
import { InputChangedError } from '../../core/errors.js';
import type { ObjectContent, ReadOptions, Storage, StoredObject, WriteOptions } from './storage.js';

/** A file that is being written has this ending, and is not listed. */
const DRAFT = '.new';

function objectOf(key: string, { size, mtimeNs, mtimeMs, ino }: BigIntStats): StoredObject {
  const version = `${size}.${mtimeNs}.${ino}`;
  return { key, bytes: Number(size), version, modifiedAt: Number(mtimeMs) };
}

function ifAbsent(error: unknown): undefined {
  if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
  throw error;
}

/** False if the path is taken. */
async function placeNew(draft: string, path: string): Promise<boolean> {
  try {
    // Some file systems have no hard links.
    await fs.link(draft, path).catch(() => fs.copyFile(draft, path, constants.COPYFILE_EXCL));
    return true;
  } catch (error) {
    if (existsSync(path)) return false;
    throw error;
  }
}

export class DiskStorage implements Storage {
  readonly location: string;
  readonly folder: string;
  readonly isMetered = false;

  constructor(folder: string) {
    this.location = this.folder = resolve(folder);
  }

  async *list(prefix: string): AsyncGenerator<StoredObject> {
    const folder = join(this.folder, prefix);
    for (const entry of (await fs.readdir(folder, { withFileTypes: true }).catch(ifAbsent)) ?? []) {
      if (entry.isDirectory()) yield* this.list(`${prefix}${entry.name}/`);
      else if (entry.isFile() && !entry.name.endsWith(DRAFT)) {
        const found = await this.stat(prefix + entry.name);
        if (found) yield found;
      }
    }
  }

  async stat(key: string): Promise<StoredObject | undefined> {
    const stats = await fs.stat(join(this.folder, key), { bigint: true }).catch(ifAbsent);
    return stats?.isFile() ? objectOf(key, stats) : undefined;
  }

  async read(key: string, { version, range }: ReadOptions = {}): ReturnType<Storage['read']> {
    const file = await fs.open(join(this.folder, key)).catch(ifAbsent);
    const stats = await file?.stat({ bigint: true });
    const found = stats?.isFile() ? objectOf(key, stats) : undefined;
    const isChanged = version !== undefined && version !== found?.version;
    const [start, end] = range ?? [0, Infinity];
    if (file && found && !isChanged && start < end) {
      return { ...found, content: file.createReadStream({ start, end: end - 1 }) };
    }
    await file?.close();
    if (isChanged) throw new InputChangedError();
    return found && { ...found, content: Readable.from([]) };
  }

  /** A disk cannot compare and replace in one step, so of the conditions only null is atomic. */
  async write(
    key: string,
    content: ObjectContent,
    { ifVersion }: WriteOptions = {},
  ): Promise<boolean> {
    const path = join(this.folder, key);
    const folder = dirname(path);
    const draft = join(folder, `.${randomUUID()}${DRAFT}`);
    await fs.mkdir(folder, { recursive: true });
    try {
      await fs.writeFile(draft, typeof content === 'string' ? content : content.chunks);
      await flushPaths({ files: [draft] });
      if (ifVersion === null) {
        if (!(await placeNew(draft, path))) return false;
      } else if (ifVersion === undefined || ifVersion === (await this.stat(key))?.version) {
        await fs.rename(draft, path);
      } else return false;
      await flushPaths({ files: [path], folders: foldersUpFrom(folder) });
      return true;
    } finally {
      await fs.rm(draft, { force: true });
    }
  }

  async remove(keys: string[]): Promise<void> {
    for (const key of keys) await fs.rm(join(this.folder, key), { force: true });
  }

  abortUploads(): Promise<void> {
    return Promise.resolve();
  }

  close(): void {
    // Nothing is held open.
  }
}
