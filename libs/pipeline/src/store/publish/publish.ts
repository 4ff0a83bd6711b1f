// A folder cannot be renamed over a full one, so publishing is two renames: the old results go into
// the scratch folder, then the new ones come out of it. Three things follow.
// - A reader sees the old results, for an instant none, or the new ones; never a mix.
// - Both renames need the scratch folder. Once that is discarded, its run can change nothing,
//   wherever its process was frozen.
// - After a crash between them, publishing again finishes the job, and discarding undoes it.
//
// For that to hold after a power cut too, each step is flushed before the next: the new results, then
// the intent file that says where the old ones belong, then the renames.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { FlushError, flushPaths, flushTree, foldersUpFrom, type BatchFlusher } from '@csvmill/disk';

const PREVIOUS = 'previous';
const INTENT = 'publishing.json';
/** What renaming onto a full folder gives: by POSIX either of the first two, on Windows the last. */
const OCCUPIED = ['ENOTEMPTY', 'EEXIST', 'EPERM'];

export interface Flushing {
  /** Whether to wait until the disk has what was written. True unless given. */
  fsync?: boolean;
}

/** Both paths are relative to the scratch folder, which other hosts may mount elsewhere. */
interface Intent extends Flushing {
  folder: string;
  destination: string;
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

async function replace(folder: string, destination: string, fsync: boolean): Promise<void> {
  const scratch = dirname(folder);
  const [note, previous] = [join(scratch, INTENT), join(scratch, PREVIOUS)];
  const paths = { folder: basename(folder), destination: relative(scratch, destination) };
  writeFileSync(note, JSON.stringify({ ...paths, fsync } satisfies Intent));
  if (fsync) await flushPaths({ files: [note], folders: foldersUpFrom(scratch) });
  renameSync(destination, previous);
  try {
    renameSync(folder, destination);
  } catch (error) {
    if (!existsSync(destination)) renameSync(previous, destination);
    throw error;
  }
}

async function moveIntoPlace(
  folder: string,
  destination: string,
  fsync: boolean,
  batches?: BatchFlusher,
): Promise<void> {
  if (fsync) await (batches ? batches.flushTree(folder) : flushTree(folder));
  mkdirSync(dirname(destination), { recursive: true });
  try {
    renameSync(folder, destination);
  } catch (error) {
    if (!OCCUPIED.includes(codeOf(error))) throw error;
    await replace(folder, destination, fsync);
  }
}

/**
 * Moves a finished folder from its scratch folder into place. Doing it again changes nothing. After a
 * `FlushError` the scratch folder must be discarded, which leaves the old results in place.
 */
export async function publish(
  folder: string,
  destination: string,
  { fsync = true }: Flushing = {},
  /** For a caller that goes on with other files while this one waits. */
  batches?: BatchFlusher,
): Promise<void> {
  const scratch = dirname(folder);
  try {
    await moveIntoPlace(folder, destination, fsync, batches);
  } catch (error) {
    const publishedAlready = !existsSync(folder) && existsSync(scratch) && existsSync(destination);
    if (!publishedAlready || error instanceof FlushError) throw error;
  }
  if (!fsync) return;
  try {
    await flushPaths({ folders: [scratch, ...foldersUpFrom(dirname(destination))] });
  } catch (error) {
    if (error instanceof FlushError) unpublish(folder, destination);
    throw error;
  }
}

/** Takes published results back into their scratch folder. Discarding that restores the old ones. */
export function unpublish(folder: string, destination: string): void {
  try {
    renameSync(destination, folder);
  } catch {
    // The run was discarded, or the disk takes no more changes. The caller has the error to tell.
  }
}

function readIntent(scratch: string): Intent | undefined {
  try {
    return JSON.parse(readFileSync(join(scratch, INTENT), 'utf8')) as Intent;
  } catch (error) {
    // Another process was first, or a power cut tore a note that was not flushed.
    if (error instanceof SyntaxError || codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/**
 * Puts back, at once, the results that an unfinished `publish` moved aside. When it ends, whichever
 * results stand in place are on the disk, so the scratch folder may be deleted.
 */
export async function restorePrevious(scratch: string): Promise<void> {
  const previous = join(scratch, PREVIOUS);
  const intent = existsSync(previous) && readIntent(scratch);
  if (!intent) return;
  const destination = join(scratch, intent.destination);
  try {
    if (existsSync(join(scratch, intent.folder))) renameSync(previous, destination);
    if (intent.fsync) await flushPaths({ folders: [scratch, dirname(destination)] });
  } catch (error) {
    // Newer results stand there, or another process was first.
    if (![...OCCUPIED, 'ENOENT'].includes(codeOf(error))) throw error;
  }
}
