// Workers that share no disk pass a run's files through the bucket: each finished task leaves one
// pack under `.csvmill/scratch-<service>/<file key>-<run>/`. Each works in a temporary folder.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ABANDONED_MILLISECONDS, clearOldRuns, discardScratch, fileKeyOf } from '@csvmill/pipeline';
import { makeScratch, readPack, resultsKeyOf, SERVICE_FOLDER } from '@csvmill/pipeline';
import { claimMaintenance, isCurrentRun, messageOf, readRunningRuns, repeat } from '@csvmill/queue';
import type { Repetition, RunReference } from '@csvmill/queue';
import type { WorkerOptions } from '../options.js';
import { ChildDeath } from '../pool/child.js';
import { RunPacks, type TaskNote } from './run-packs.js';
import { runOfName } from './scratch-area.js';
import type { ClaimedJob, ScratchArea, ScratchWork, TaskOutput } from './scratch-area.js';
import { TaskFolder } from './task-folder.js';

/** A sweep costs two requests, and what it clears only takes up room, so it waits this many lock times. */
const SWEEP_PAUSE_FACTOR = 2;
/** The run of the service in the name of a folder of results or of packs. */
const RUN_IN_NAME = /\br[\da-f]{16}\b/;

export class BucketScratchArea implements ScratchArea {
  readonly folder = makeScratch(join(tmpdir(), 'worker'));
  private readonly key: string;
  private readonly runs = new Map<string, RunPacks>();
  private readonly forgetting: Repetition;

  constructor(private readonly options: WorkerOptions) {
    const { client, settings, log } = options;
    this.key = `${SERVICE_FOLDER}/scratch-${fileKeyOf(client.name).slice(0, 8)}`;
    this.forgetting = repeat(settings.lockSeconds / 5, log, () => this.forgetEnded());
  }

  /** An older run is kept from publishing by the conditional write, so none has to be discarded. */
  otherFoldersOf(): string[] {
    return [];
  }

  /** A transfer cannot be killed as a child process can. A job that is stopped leaves it to end alone. */
  async withScratch(claimed: ClaimedJob, work: ScratchWork): Promise<TaskOutput> {
    const stopped = once(claimed.signal, 'abort').then(() => {
      throw new ChildDeath('aborted', 'during a transfer');
    });
    return Promise.race([this.perform(claimed, work), stopped]);
  }

  async tidy(run: RunReference): Promise<void> {
    const keys: string[] = [];
    try {
      await this.forget(run.run);
      for await (const { key } of this.options.storage.out.list(`${this.keyOf(run)}/`))
        keys.push(key);
      await this.clear(run.file, keys);
    } catch (error) {
      this.options.log.debug(
        { file: run.file },
        `cannot clear up after a run yet: ${messageOf(error)}`,
      );
    }
  }

  async sweep(): Promise<void> {
    const { client, settings } = this.options;
    const { out } = this.options.storage;
    if (
      !(await claimMaintenance(client, SWEEP_PAUSE_FACTOR * settings.lockSeconds, 'bucket-upkeep'))
    )
      return;
    // Listed first: a pack is written only once Redis has its run as running.
    const packs = new Map<string, string[]>();
    for await (const { key } of out.list(`${this.key}/`)) {
      const run = runOfName(key.split('/')[2]);
      if (!packs.get(run)?.push(key)) packs.set(run, [key]);
    }
    for (const run of await readRunningRuns(client)) packs.delete(run);
    for (const keys of packs.values()) {
      await this.clear((await readPack<TaskNote>(out, keys[0]))?.pack.note.file, keys);
    }
    await this.abortUploads(new Set(packs.keys()));
  }

  async close(): Promise<void> {
    this.forgetting.stop();
    await discardScratch(this.folder);
  }

  private keyOf({ file, run }: RunReference): string {
    return `${this.key}/${fileKeyOf(file)}-${run}`;
  }

  private async perform(
    { job, claim: { identity } }: ClaimedJob,
    work: ScratchWork,
  ): Promise<TaskOutput> {
    const { file, run, task } = job;
    const { storage } = this.options;
    const folder = join(this.folder, run);
    const packs =
      this.runs.get(run) ?? new RunPacks({ storage, file, identity, key: this.keyOf(job), folder });
    this.runs.set(run, packs);
    const jobFolder = join(folder, `job-${randomUUID()}`);
    const taskFolder = new TaskFolder(join(jobFolder, 'scratch'), packs, task);
    try {
      await taskFolder.fill();
      const output = await work({
        path: taskFolder.path,
        newFolder: () => join(jobFolder, randomUUID()),
        withFiles: (run, runTask) => taskFolder.withFiles(run, runTask),
      });
      if (!('next' in output)) return output;
      const { next, sha256 } = await taskFolder.pack({ ...output, file });
      return { next, sha256 };
    } finally {
      await rm(jobFolder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  /** The packs go last: after a crash, they lead the next sweep to the results. */
  private async clear(file: string | undefined, packKeys: string[]): Promise<void> {
    const { client } = this.options;
    const { out } = this.options.storage;
    if (file !== undefined) {
      await clearOldRuns(out, resultsKeyOf(file), async (folders) => {
        const over: string[] = [];
        for (const folder of folders) {
          const run = RUN_IN_NAME.exec(folder)?.[0];
          if (run && !(await isCurrentRun(client, { file, run }))) over.push(folder);
        }
        return over;
      });
    }
    await out.remove(packKeys);
  }

  private async abortUploads(abandonedRuns: Set<string>): Promise<void> {
    const { storage, log } = this.options;
    await storage.out
      .abortUploads((key, startedAt) => {
        const run = RUN_IN_NAME.exec(key)?.[0];
        if (run && abandonedRuns.has(run)) return true;
        const isOurs = key.startsWith(this.key) || key.includes('.results/');
        return isOurs && Date.now() - startedAt > ABANDONED_MILLISECONDS;
      })
      // Many users may not list uploads, and leave them to a lifecycle rule.
      .catch((error: unknown) => log.debug({}, `cannot clear uploads: ${messageOf(error)}`));
  }

  private async forget(run: string): Promise<void> {
    if (this.runs.delete(run)) await discardScratch(join(this.folder, run));
  }

  /** Removes this worker's copies for the runs that other workers have ended. */
  private async forgetEnded(): Promise<void> {
    const known = [...this.runs.keys()];
    if (known.length === 0) return;
    const running = new Set(await readRunningRuns(this.options.client));
    for (const run of known) if (!running.has(run)) await this.forget(run);
  }
}
