// Linux's `syncfs` flushes all files of a volume with one call. Node has no such function, so the
// `sync` program makes the call.
import { execFile } from 'node:child_process';
import { statfsSync } from 'node:fs';
import { release } from 'node:os';
import { flushPaths, listTree, type Paths } from './flush.js';

/**
 * Flushing so many files one by one takes several times as long as flushing their volume. For fewer,
 * it is not worth waiting for what other programs have written there.
 */
const MANY_FILES = 1000;
/** ext4, XFS, Btrfs and overlayfs, by their `statfs` numbers. On FUSE, `syncfs` may do nothing. */
const LOCAL_FILE_SYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x794c7630];

/** Before Linux 5.8, `syncfs` did not report that the disk had failed. */
export function canSyncVolume(folder: string): boolean {
  const [major, minor] = release().split('.').map(Number);
  if (process.platform !== 'linux' || major * 1000 + minor < 5008) return false;
  return LOCAL_FILE_SYSTEMS.includes(statfsSync(folder).type);
}

export function syncVolume(folder: string): Promise<boolean> {
  return new Promise((resolve) => execFile('sync', ['-f', folder], (error) => resolve(!error)));
}

async function flushWithin(folder: string, paths: Paths & { files: string[] }): Promise<void> {
  const areMany = paths.files.length >= MANY_FILES;
  if (areMany && canSyncVolume(folder) && (await syncVolume(folder))) return;
  // After a failed `sync`, this finds out whether the error concerns these files.
  await flushPaths(paths);
}

/** Resolves once the folder and all in it are on the disk. Rejects with a `FlushError`. */
export function flushTree(folder: string): Promise<void> {
  return flushWithin(folder, listTree(folder));
}

/** The same for the content of the files alone, of one or more folders on the same volume. */
export function flushFiles(...folders: string[]): Promise<void> {
  return flushWithin(folders[0], { files: folders.flatMap((folder) => listTree(folder).files) });
}
