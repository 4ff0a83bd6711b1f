// One job's view of a run whose results go to a bucket.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import {
  changeCurrent,
  downloadFolder,
  InputChangedError,
  isArchived,
  isGrowingIdentity,
} from '@csvmill/pipeline';
import {
  isSameVersion,
  newRunFolder,
  readCurrent,
  resultsKeyOf,
  uploadFolder,
} from '@csvmill/pipeline';
import { versionInInbox, type Current, type ResultManifest, type Run } from '@csvmill/pipeline';
import { isCurrentRun, type Outcome } from '@csvmill/queue';
import type { WorkerOptions } from '../options.js';
import { isEarlierPart } from '../last-whole-results.js';
import {
  ScratchLostError,
  type ClaimedJob,
  type Publication,
  type Scratch,
} from './scratch-area.js';
import type { TaskFolder } from './task-folder.js';

export class BucketScratch implements Scratch {
  readonly path: string;
  private readonly resultsKey: string;
  private keepsWholeResults = false;

  constructor(
    private readonly options: WorkerOptions,
    private readonly claimed: ClaimedJob,
    private readonly taskFolder: TaskFolder,
    /** Removed when the job ends. */
    private readonly jobFolder: string,
  ) {
    this.path = taskFolder.path;
    this.resultsKey = resultsKeyOf(claimed.job.file);
  }

  newFolder(): string {
    return join(this.jobFolder, randomUUID());
  }

  withFiles<Result>(run: Run, work: () => Promise<Result>): Promise<Result> {
    return this.taskFolder.withFiles(run, work);
  }

  async resultsOf(...[file, which, isWanted]: Parameters<Scratch['resultsOf']>): Promise<string> {
    const { out } = this.options.storage;
    const [key, folder] = [resultsKeyOf(file), this.newFolder()];
    const nameNow = async (): Promise<string | undefined> =>
      (await readCurrent(out, key))?.[which === 'current' ? 'folder' : 'lastWhole'];
    const name = await nameNow();
    if (name === undefined) return folder;
    try {
      await downloadFolder(out, `${key}/${name}`, folder, isWanted);
    } catch (error) {
      // A file can be analysed without earlier results, so archived ones count as none.
      if (isArchived(error)) return this.newFolder();
      if (!(error instanceof InputChangedError) || (await nameNow()) === name) throw error;
    }
    // Results that were replaced meanwhile may have been listed or fetched only in part.
    return (await nameNow()) === name ? folder : this.resultsOf(file, which, isWanted);
  }

  keepWholeResults(): Promise<void> {
    this.keepsWholeResults = true;
    return Promise.resolve();
  }

  async publish({ folder, resultManifest }: Publication): Promise<Outcome> {
    const { out } = this.options.storage;
    const { job, claim, freePlace } = this.claimed;
    const name = newRunFolder(job.run);
    const outcome = { ...resultManifest.outcome, results: `${this.resultsKey}/${name}` };
    freePlace();
    await uploadFolder(out, join(this.path, folder), outcome.results);
    const current = await changeCurrent<Outcome>(out, this.resultsKey, async (before) => {
      // An earlier attempt has published the run.
      if (before?.folder.startsWith(job.run)) return undefined;
      await this.checkNewest(before);
      return {
        format: 1,
        folder: name,
        sha256: outcome.sha256,
        startedAt: claim.startedAt,
        manifest: { ...resultManifest, outcome },
        lastWhole: await this.lastWholeAfter(before),
      };
    });
    return current?.manifest?.outcome ?? outcome;
  }

  async replaceManifest(manifest: ResultManifest<Outcome>): Promise<void> {
    await changeCurrent<Outcome>(this.options.storage.out, this.resultsKey, (before) => {
      if (before?.manifest?.outcome.results === manifest.outcome.results)
        return { ...before, manifest };
      throw new ScratchLostError();
    });
  }

  private async checkNewest(before?: Current<Outcome>): Promise<void> {
    const { client, storage } = this.options;
    const { job, claim } = this.claimed;
    if (!(await isCurrentRun(client, job))) throw new ScratchLostError();
    // Redis may have lost its last writes, and with them a newer run. The inbox has the truth.
    const published = before?.manifest?.identity;
    if (!published || isSameVersion(published, claim.identity) || isGrowingIdentity(claim.identity))
      return;
    const now = await versionInInbox(storage.inbox, job.file);
    if (now && !isSameVersion(now.identity, claim.identity)) throw new InputChangedError();
  }

  private async lastWholeAfter(before?: Current<Outcome>): Promise<string | undefined> {
    if (!this.keepsWholeResults || !before?.manifest) return undefined;
    if (isGrowingIdentity(before.manifest.identity)) return before.lastWhole;
    return (await isEarlierPart(this.options.storage.inbox, before.manifest))
      ? undefined
      : before.folder;
  }
}
