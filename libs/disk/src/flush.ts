// What is written stays in the system's cache for a while, and a power cut loses it. Flushing a file
// puts its content on the disk. Its name belongs to its folder, which needs a flush of its own.
import { accessSync, closeSync, constants, fsync, openSync } from 'node:fs';
import { readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';

/** Enough to keep Node's file threads busy, and far below any limit on open files. */
const MAX_OPEN_FILES = 32;
/** What a volume answers that has no way to flush, as some network mounts do. */
const UNSUPPORTED = ['EINVAL', 'ENOTSUP', 'ENOSYS'];
/** Windows flushes a file only through a handle that may write, and a folder not at all. */
const IS_WINDOWS = process.platform === 'win32';

export interface Paths {
  files?: string[];
  folders?: string[];
}

/**
 * The disk did not take what was written. The system may then drop the data and let a second flush
 * succeed, so the files must be written anew.
 */
export class FlushError extends Error {
  override readonly name = 'FlushError';

  constructor(
    readonly code: string,
    path: string,
  ) {
    super(`${code}: the disk did not take ${path}`);
  }
}

async function flushPath(path: string): Promise<void> {
  // Opening does not wait for the disk, and costs less here than by way of another thread.
  const descriptor = openSync(path, IS_WINDOWS ? 'r+' : 'r');
  const error = await new Promise<NodeJS.ErrnoException | null>((done) => fsync(descriptor, done));
  closeSync(descriptor);
  const code = error?.code ?? 'EIO';
  if (error && !UNSUPPORTED.includes(code)) throw new FlushError(code, path);
}

/** The flushes that have been asked for and have not begun, by path. */
const dueFlushes = new Map<string, Promise<void>>();

/** Results that are published together all need the same folders flushed, which one flush does. */
function flushOnce(path: string): Promise<void> {
  let flush = dueFlushes.get(path);
  if (!flush) {
    flush = yieldToEvents().then(() => {
      // Whatever is written from here on needs a later flush.
      dueFlushes.delete(path);
      return flushPath(path);
    });
    dueFlushes.set(path, flush);
  }
  return flush;
}

/**
 * Flushes many paths at once on Node's file threads, so that the file system can serve them with few
 * writes. When it ends, even by an error, it has no file open.
 */
export async function flushPaths({ files = [], folders = [] }: Paths): Promise<void> {
  const waiting = [...new Set(IS_WINDOWS ? files : [...files, ...folders])].reverse();
  const errors: unknown[] = [];
  const flushWaiting = async (): Promise<void> => {
    for (let path; errors.length === 0 && (path = waiting.pop());) {
      await flushOnce(path).catch((error: unknown) => errors.push(error));
    }
  };
  await Promise.all(Array.from({ length: Math.min(MAX_OPEN_FILES, waiting.length) }, flushWaiting));
  if (errors.length > 0) throw errors.find((error) => error instanceof FlushError) ?? errors[0];
}

/** A folder, and all files and folders in it. */
export function listTree(folder: string): Required<Paths> {
  const tree = { files: [] as string[], folders: [folder] };
  for (const parent of tree.folders) {
    for (const entry of readdirSync(parent, { withFileTypes: true })) {
      (entry.isDirectory() ? tree.folders : tree.files).push(join(parent, entry.name));
    }
  }
  return tree;
}

function canReadAndWrite(folder: string): boolean {
  try {
    accessSync(folder, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * A folder and those above it in which this user may have made something. Any of them may be new,
 * and another process may have made it, so they are not told apart: an unchanged one flushes quickly.
 */
export function foldersUpFrom(folder: string): string[] {
  const folders = [realpathSync(folder)];
  for (let at = folders[0]; at !== dirname(at); at = dirname(at)) folders.push(dirname(at));
  return folders.filter(canReadAndWrite);
}
