// A folder cannot be renamed over a full one, so publishing is two renames: the old results go into
// the scratch folder, then the new ones come out of it. Three things follow.
// - A reader sees the old results, for an instant none, or the new ones; never a mix.
// - Both renames need the scratch folder. Once that is discarded, its run can change nothing,
//   wherever its process was frozen.
// - After a crash between them, publishing again finishes the job, and discarding undoes it.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';

const PREVIOUS = 'previous';
const INTENT = 'publishing.json';
/** What renaming onto a full folder gives: by POSIX either of the first two, on Windows the last. */
const OCCUPIED = ['ENOTEMPTY', 'EEXIST', 'EPERM'];

/** Both paths are relative to the scratch folder, which other hosts may mount elsewhere. */
interface Intent {
  folder: string;
  destination: string;
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

function replace(folder: string, destination: string): void {
  const scratch = dirname(folder);
  const intent: Intent = { folder: basename(folder), destination: relative(scratch, destination) };
  writeFileSync(join(scratch, INTENT), JSON.stringify(intent));
  const previous = join(scratch, PREVIOUS);
  renameSync(destination, previous);
  try {
    renameSync(folder, destination);
  } catch (error) {
    if (!existsSync(destination)) renameSync(previous, destination);
    throw error;
  }
}

/** Moves a finished folder from its scratch folder into place. Doing it again changes nothing. */
export function publish(folder: string, destination: string): void {
  const scratch = dirname(folder);
  try {
    mkdirSync(dirname(destination), { recursive: true });
    try {
      renameSync(folder, destination);
    } catch (error) {
      if (!OCCUPIED.includes(codeOf(error))) throw error;
      replace(folder, destination);
    }
  } catch (error) {
    const publishedAlready = !existsSync(folder) && existsSync(scratch) && existsSync(destination);
    if (!publishedAlready) throw error;
  }
}

/** Puts back the results that an unfinished `publish` moved aside. */
export function restorePrevious(scratch: string): void {
  const previous = join(scratch, PREVIOUS);
  if (!existsSync(previous)) return;
  try {
    const intent = JSON.parse(readFileSync(join(scratch, INTENT), 'utf8')) as Intent;
    if (!existsSync(join(scratch, intent.folder))) return;
    renameSync(previous, join(scratch, intent.destination));
  } catch (error) {
    // Newer results stand there, or another process was first, or a power cut tore the note.
    if (!(error instanceof SyntaxError) && ![...OCCUPIED, 'ENOENT'].includes(codeOf(error))) {
      throw error;
    }
  }
}
