// A job's work on files: prepares the scratch folder, has a child run the task, and publishes.
import { isGrowingIdentity, localInput, type Task } from '@csvmill/pipeline';
import type { Outcome } from '@csvmill/queue';
import { baselineCandidatesOf } from './baseline-candidates.js';
import type { WorkerContext } from './context.js';
import { arrivalOfContent, arrivalOfResults } from './feeds/arrival-time.js';
import { thrownOf } from './pool/messages.js';
import { findPublication, preparePublication, publishRun } from './publication.js';
import { reuseResults } from './reuse.js';
import {
  checkCorrection,
  checkUnchanged,
  openRunManifest,
  readRunManifest,
} from './run-manifest.js';
import { ScratchLostError } from './scratch/scratch-area.js';
import type { ClaimedJob, Scratch, TaskOutput } from './scratch/scratch-area.js';

/** A growing file that has no row yet has not failed: it goes back to waiting. */
export class NoRowsYetError extends Error {
  override readonly name = 'NoRowsYetError';
}

async function performFirst(
  context: WorkerContext,
  { job: { file, task }, claim, signal }: ClaimedJob,
  scratch: Scratch,
): Promise<TaskOutput> {
  const { inbox, out } = context.storage;
  const runManifest = await openRunManifest(context, scratch.path, file, claim.identity);
  const { settings, growing = false } = runManifest;
  const run = { input: file, scratch: scratch.path, settings, inService: true };
  const reused = claim.from !== null && (await reuseResults(out, run, scratch, claim, runManifest));
  if (reused) return reused;
  const input = await localInput(inbox, { file, identity: claim.identity }, scratch.newFolder);
  // Whether the task succeeds or fails, its result is void if the file has changed meanwhile.
  const { next, source } = await context.pool
    .run({ run: { ...run, input, growing }, task }, signal)
    .catch((error: unknown) => {
      throw growing && thrownOf(error).code === 'empty-file' ? new NoRowsYetError() : error;
    })
    .finally(() => checkUnchanged(context, file, runManifest));

  const resultManifest = claim.force ? undefined : await out.lastManifestOf<Outcome>(file);
  if (
    !resultManifest ||
    (resultManifest.outcome.recipe !== runManifest.recipe && !resultManifest.pruned) ||
    resultManifest.outcome.sha256 !== source?.sha256 ||
    isGrowingIdentity(resultManifest.identity) !== growing
  ) {
    return { next, sha256: source?.sha256 };
  }
  const manifest = {
    ...resultManifest,
    identity: claim.identity,
    outcome: { ...resultManifest.outcome, arrivedAt: arrivalOfResults(resultManifest) },
  };
  const place = { scratch: scratch.path, fsync: context.settings.fsync };
  if (!(await out.replaceManifest(manifest, place))) throw new ScratchLostError();
  return { outcome: resultManifest.outcome, unchanged: true, prunedAt: resultManifest.pruned?.at };
}

async function performLater(
  context: WorkerContext,
  claimed: ClaimedJob,
  scratch: Scratch,
): Promise<TaskOutput> {
  const { job, claim, signal } = claimed;
  const { file, task } = job;
  const runManifest = readRunManifest(scratch.path);
  const { settings } = runManifest;
  // Redis may have lost its latest writes, so any task may find the results already complete.
  let publication = findPublication(scratch.path);
  if (!publication) {
    const source = { file, identity: claim.identity, sha256: claim.sha256 ?? '' };
    const baselineCandidates =
      task.stage === 'report'
        ? await baselineCandidatesOf(context, scratch, source, settings)
        : undefined;
    const run = {
      input: file,
      scratch: scratch.path,
      settings,
      inService: true,
      baselineCandidates,
    };
    const { next, summary } = await scratch.withFiles(run, () =>
      context.pool.run({ run, task }, signal),
    );
    if (!summary) return { next };
    await checkCorrection(context, file, runManifest, claim.restarts);
    const before = await context.storage.out.lastManifestOf<Outcome>(file);
    const arrivedAt = arrivalOfContent(source, before);
    const lastRerunAt =
      before?.outcome.sha256 === source.sha256 ? before.outcome.rerunAt : undefined;
    const rerunAt = claim.isAskedFor && before ? Date.now() : lastRerunAt;
    publication = preparePublication(
      scratch.path,
      { ...runManifest, ...source, arrivedAt, rerunAt },
      summary,
    );
  }
  const run = { ...runManifest, scratch: scratch.path };
  return { outcome: await publishRun(context, claimed, run, publication), unchanged: false };
}

export function isFirst(task: Task): boolean {
  return task.stage === 'detect';
}

export function performTask(context: WorkerContext, claimed: ClaimedJob): Promise<TaskOutput> {
  const perform = isFirst(claimed.job.task) ? performFirst : performLater;
  return context.scratchArea.withScratch(claimed, (scratch) => perform(context, claimed, scratch));
}
