// Scratch folders, in which a run builds its results before they are published.
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { exactBootId } from './boot.js';
import { restorePrevious } from './publish.js';

const DISCARDED = '.discarded';
const WHOLLY = { recursive: true, force: true, maxRetries: 3 };
const cleanedFolders = new Set<string>();

type ScratchListener = (scratch: string, exists: boolean) => unknown;
let listener: ScratchListener | undefined;

/** Tells of each scratch folder of this thread, before it is made and after it is removed. */
export function watchScratch(onChange: ScratchListener): void {
  listener = onChange;
}

export function isDiscarded(scratch: string): boolean {
  return scratch.endsWith(DISCARDED);
}

/** Ends a run on disk. From the moment of the call, none of its tasks can write or publish. */
export async function discardScratch(scratch: string): Promise<void> {
  const discarded = isDiscarded(scratch) ? scratch : scratch + DISCARDED;
  try {
    renameSync(scratch, discarded);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return;
    if (code !== 'ENOTEMPTY' && code !== 'EEXIST') throw error;
    await discardScratch(discarded);
    return discardScratch(scratch);
  }
  await restorePrevious(discarded);
  await rm(discarded, WHOLLY);
  listener?.(scratch, false);
}

/** Removes at once a scratch folder from which nothing was published. */
export function removeScratch(scratch: string): void {
  // Renamed first, so that other threads can add nothing to it.
  if (existsSync(scratch)) renameSync(scratch, scratch + DISCARDED);
  rmSync(scratch + DISCARDED, WHOLLY);
  listener?.(scratch, false);
}

/** For a process that is about to exit. Its runs get no turn between the removal and the return. */
export async function abandonScratch(folders: Set<string>): Promise<void> {
  for (const scratch of folders) {
    await restorePrevious(existsSync(scratch) ? scratch : scratch + DISCARDED);
  }
  folders.forEach(removeScratch);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** `owner` is `<pid>-<boot id>-<random>`. After a reboot, the pid may be another process's. */
function isAbandoned(owner: string): boolean {
  const boot = /^\d+-(\w+)-/.exec(owner)?.[1];
  return (boot !== undefined && boot !== exactBootId()) || !isAlive(parseInt(owner));
}

/** Discards the scratch folders of this host's dead processes, which restores any old results. */
function discardAbandoned(folder: string, prefix: string): void {
  if (cleanedFolders.has(folder)) return;
  cleanedFolders.add(folder);
  for (const name of readdirSync(folder)) {
    if (!name.startsWith(prefix) || !isAbandoned(name.slice(prefix.length))) continue;
    // What cannot be removed, such as another user's folder, does no harm.
    discardScratch(join(folder, name)).catch(() => undefined);
  }
}

/** A new hidden folder beside a destination, and so on its volume, for a run within this process. */
export function makeScratch(destination: string): string {
  const folder = dirname(destination);
  const host = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
  const prefix = `.csvmill-${host}-`;
  mkdirSync(folder, { recursive: true });
  discardAbandoned(folder, prefix);
  const owner = `${process.pid}-${exactBootId() ?? ''}-${randomBytes(6).toString('hex')}`;
  const scratch = join(folder, prefix + owner);
  listener?.(scratch, true);
  mkdirSync(scratch, { mode: 0o700 });
  return scratch;
}

/** Gives `work` a scratch folder beside a destination, or else in the system's temporary folder. */
export async function withScratch<Result>(
  work: (scratch: string) => Promise<Result>,
  destination = join(tmpdir(), 'scratch'),
): Promise<Result> {
  const scratch = makeScratch(destination);
  try {
    return await work(scratch);
  } finally {
    await discardScratch(scratch);
  }
}
