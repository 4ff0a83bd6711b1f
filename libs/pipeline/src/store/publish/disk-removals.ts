// Results are removed by one rename into a scratch folder under `.csvmill/removing/<file key>`. A rename cannot be made
// to depend on what it moves, so a removal and a run of the same file keep out of each other's way:
// - A removal makes its folder, and then gives up if a run has a scratch folder.
// - A run has its scratch folder, and then discards the folders of removals before it publishes.
// Whichever comes second sees the other. A removal whose folder is gone can change nothing, wherever it was frozen.
import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { flushPaths } from '@csvmill/disk';
import { destinationOf } from './destination.js';
import { fileKeyOf, hasProfile, SERVICE_FOLDER, type ResultsVersion } from './result-manifest.js';
import { discardScratch } from './scratch.js';

const isAbsent = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ENOENT';

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((error: unknown) => {
    if (isAbsent(error)) return [];
    throw error;
  });
}

export class DiskRemovals {
  private readonly folder: string;

  constructor(private readonly out: string) {
    this.folder = join(out, SERVICE_FOLDER, 'removing');
  }

  /** `mark` may refuse. Whatever it writes must pass through the scratch folder that it is given. */
  async remove(
    version: ResultsVersion,
    mark: (scratch: string) => Promise<boolean>,
  ): Promise<boolean> {
    const { file } = version;
    const scratch = join(this.folder, fileKeyOf(file), randomUUID());
    const [destination, removed] = [destinationOf(this.out, file), join(scratch, 'results')];
    try {
      mkdirSync(scratch, { recursive: true });
      if ((await this.hasRun(file)) || !(await mark(scratch))) return false;
      renameSync(destination, removed);
      // `csvmill run` or `merge` may have published here just now. They know nothing of removals.
      if (!hasProfile(removed, version)) {
        renameSync(removed, destination);
        return false;
      }
      // After a power cut, the folder must not be back with some of its files.
      await flushPaths({ folders: [dirname(destination)] });
      return true;
    } catch (error) {
      if (isAbsent(error)) return false;
      throw error;
    } finally {
      await this.stop(file);
    }
  }

  /** From the moment of the call, no removal that has begun can touch the file's results or manifest. */
  stop(file: string): Promise<void> {
    return discardScratch(join(this.folder, fileKeyOf(file)));
  }

  async finishAll(): Promise<void> {
    for (const name of await namesIn(this.folder)) await discardScratch(join(this.folder, name));
  }

  /** Of any service that shares the folder. The name of a run's scratch folder begins with its file's key. */
  private async hasRun(file: string): Promise<boolean> {
    const [service, key] = [dirname(this.folder), fileKeyOf(file)];
    for (const area of await namesIn(service)) {
      const runs = area.startsWith('scratch-') ? await namesIn(join(service, area)) : [];
      if (runs.some((name) => name.startsWith(key))) return true;
    }
    return false;
  }
}
