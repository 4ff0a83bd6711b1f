// The scratch folders of all runs lie side by side on the results' volume, each named by its file
// and its run. A run whose folder is discarded can no longer write or publish, so a new run first
// discards the other folders of its file.
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { discardScratch, fileKeyOf, isDiscarded, SERVICE_FOLDER } from '@csvmill/pipeline';
import { messageOf, readRunningRuns, type RunReference } from '@csvmill/queue';
import type { WorkerOptions } from '../options.js';
import { isNewBoot, markBoot } from './boot-markers.js';
import { runOfName } from './scratch-area.js';
import type { ClaimedJob, ScratchArea, ScratchWork, TaskOutput } from './scratch-area.js';

export class DiskScratchArea implements ScratchArea {
  readonly folder: string;
  private readonly bootMarkers: string;
  private bootCheck?: Promise<void>;

  /** Services that share a results folder under different prefixes leave each other's runs alone. */
  constructor(
    private readonly options: WorkerOptions,
    out: string,
  ) {
    const key = fileKeyOf(options.client.name).slice(0, 8);
    this.folder = join(out, SERVICE_FOLDER, `scratch-${key}`);
    this.bootMarkers = join(out, SERVICE_FOLDER, `boots-${key}`);
  }

  otherFoldersOf(reference: RunReference): string[] {
    const lead = this.pathOf({ ...reference, run: '' });
    return this.list().filter((path) => path.startsWith(lead) && !path.endsWith(reference.run));
  }

  async withScratch({ job, olderFolders }: ClaimedJob, work: ScratchWork): Promise<TaskOutput> {
    await this.discardFromEarlierBoots();
    await Promise.all(olderFolders.map(discardScratch));
    const path = this.pathOf(job);
    // Not inside the scratch folder: a download makes its folders, and would bring back a discarded one.
    const own: string[] = [];
    return work({
      path,
      newFolder: () => own[own.push(join(this.folder, `${randomUUID()}-${job.run}`)) - 1],
      withFiles: (_, runTask) => runTask(),
    }).finally(() =>
      Promise.all(own.map((folder) => rm(folder, { recursive: true, force: true }))),
    );
  }

  tidy(run: RunReference): Promise<void> {
    return this.discard(this.pathOf(run));
  }

  /** This also repairs an interrupted publication. */
  async sweep(): Promise<void> {
    // Listed first: a folder is made only once Redis has its run as running.
    const folders = this.list();
    const running = new Set(await readRunningRuns(this.options.client));
    for (const path of folders) if (!running.has(runOfName(path))) await this.discard(path);
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  private pathOf({ file, run }: RunReference): string {
    return join(this.folder, `${fileKeyOf(file)}-${run}`);
  }

  private list(): string[] {
    try {
      return readdirSync(this.folder).map((name) => join(this.folder, name));
    } catch {
      // Whatever is wrong with the folder shows, with its cause, when a run makes its own there.
      return [];
    }
  }

  private async discard(path: string): Promise<void> {
    await discardScratch(path).catch((error: unknown) => {
      this.options.log.debug({ path }, `cannot remove a scratch folder yet: ${messageOf(error)}`);
    });
  }

  /**
   * Scratch folders are not flushed, so a power cut can damage the files of finished tasks.
   * The first worker after a restart of its machine therefore discards them all, and their runs start
   * over. No task may begin before this has succeeded.
   */
  private discardFromEarlierBoots(): Promise<void> {
    return (this.bootCheck ??= this.checkBoot().catch((error: unknown) => {
      this.bootCheck = undefined;
      throw error;
    }));
  }

  private async checkBoot(): Promise<void> {
    // Listed first: while this boot has no marker, none of its workers has begun a run.
    const folders = this.list().filter((path) => !isDiscarded(path));
    if (!isNewBoot(this.bootMarkers)) return;
    for (const path of folders) {
      await discardScratch(path).catch((error: unknown) => {
        // Once it is renamed, no task can read it, and a sweep removes it.
        if (existsSync(path)) throw error;
      });
    }
    markBoot(this.bootMarkers);
  }
}
