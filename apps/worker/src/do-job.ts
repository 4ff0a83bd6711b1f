// A job from start to end: asks Redis whether the task is due, performs it, records what came of it.
import { placeOfResults, progressOf, type Task } from '@csvmill/pipeline';
import {
  beginTask,
  completeRun,
  failRun,
  finishTask,
  putBackRun,
  restartRun,
} from '@csvmill/queue';
import { isCurrentRun, messageOf, readStatus } from '@csvmill/queue';
import type { Attempt, Step, TaskReference, JobResult } from '@csvmill/queue';
import { diagnose, killed, type Diagnosis } from './diagnose.js';
import { isFirst, NoRowsYetError, performTask } from './perform-task.js';
import type { ClaimedJob, TaskOutput } from './scratch/scratch-area.js';
import { thrownOf } from './pool/messages.js';
import type { WorkerContext } from './context.js';

const OVER: JobResult = { kind: 'over' };
/**
 * A kill from outside is seldom the fault of the job, so it is allowed this many times as often as
 * a crash. The limit ends a job that itself gets its worker killed.
 */
const STARTS_PER_ATTEMPT = 5;
/** A version that starts over this often points to workers with different folders. */
const MAX_RESTARTS = 5;

export function stepOf(tasks: Task[]): Step {
  return { tasks, progress: [progressOf(tasks, 0), progressOf(tasks, tasks.length)] };
}

async function notifyEnd({ client, onEnd, log }: WorkerContext, file: string): Promise<void> {
  try {
    const status = onEnd && (await readStatus(client, file));
    if (status) await onEnd(status);
  } catch (error) {
    log.warn({ file }, `onEnd failed: ${messageOf(error)}`);
  }
}

/** Discards the run's scratch folder, unless the run goes on without this job. */
async function endJob(
  { client, scratchArea }: WorkerContext,
  job: TaskReference,
): Promise<JobResult> {
  if (!(await isCurrentRun(client, job))) await scratchArea.tidy(job);
  return OVER;
}

async function succeed(
  context: WorkerContext,
  { job, claim, addNext }: ClaimedJob,
  output: TaskOutput,
  milliseconds: number,
): Promise<JobResult> {
  const { client, log, settings, scratchArea } = context;
  const { file, task } = job;
  log.debug({ file, task: task.id, milliseconds }, 'job done');
  if ('next' in output) {
    const report = { milliseconds, sha256: output.sha256, next: stepOf(output.next) };
    const nextClaim = { ...claim, sha256: output.sha256 ?? claim.sha256 };
    await finishTask(client, job, report, (due) => addNext(due, nextClaim));
    return OVER;
  }
  const ended = await completeRun(client, job, { ...output, milliseconds });
  await scratchArea.tidy(job);
  if (!ended) return OVER;
  if (output.prunedAt) {
    log.info({ file }, 'unchanged; its results were pruned');
    void notifyEnd(context, file);
    return OVER;
  }
  const { results, summary, failure } = output.outcome;
  const { folder, report } = placeOfResults(settings.out, results);
  const details = {
    file,
    rows: summary.rows,
    allTables: summary.allTables,
    warnings: summary.warningCount,
    drifted: summary.drift?.driftedCount,
    ...(report ? { report } : { results: folder }),
  };
  if (failure) log.error({ ...details, code: failure.code }, `failed: ${failure.message}`);
  else log.info(details, output.unchanged ? 'unchanged; its results stand' : 'done');
  void notifyEnd(context, file);
  return OVER;
}

async function giveUp(
  context: WorkerContext,
  job: TaskReference,
  { kind, failure }: Diagnosis,
): Promise<JobResult> {
  const { client, log, scratchArea } = context;
  if (!(await failRun(client, job, failure, kind === 'disk' || kind === 'bucket')))
    return endJob(context, job);
  await scratchArea.tidy(job);
  const { message, ...details } = failure;
  log.error({ file: job.file, stage: job.task.stage, ...details }, `failed: ${message}`);
  void notifyEnd(context, job.file);
  return { kind: 'failed', cause: message };
}

async function recover(
  context: WorkerContext,
  attempt: ClaimedJob,
  error: unknown,
): Promise<JobResult> {
  const { client, log, settings } = context;
  const { job, claim, starts, faults } = attempt;
  // The errors of a run that is over mean nothing, since its scratch folder has been discarded.
  if (!(await isCurrentRun(client, job))) return endJob(context, job);
  const details = { file: job.file, task: job.task.id };
  if (error instanceof NoRowsYetError) {
    log.info(details, 'still growing, and has no row yet; waiting for more');
    await putBackRun(client, job);
    return endJob(context, job);
  }
  const diagnosis = diagnose(error, job.task.stage, settings);
  const { kind, failure } = diagnosis;
  if (kind === 'aborted') return { kind: 'hand-back' };
  if (kind === 'killed' && starts < settings.attempts * STARTS_PER_ATTEMPT) {
    log.warn(details, "a job's process was killed; trying again");
    return { kind: 'interrupted' };
  }
  if (kind === 'fault') log.debug(details, thrownOf(error).stack ?? failure.message);
  if ((kind === 'fault' || kind === 'bucket') && faults + 1 < settings.attempts) {
    log.warn(details, `trying again: ${failure.message}`);
    return { kind: 'retry', cause: failure.message };
  }
  if ((kind === 'changed' || kind === 'lost') && claim.restarts < MAX_RESTARTS) {
    log.info(details, `${kind === 'lost' ? 'its work was lost' : 'changed'}; starting over`);
    await (kind === 'lost' ? restartRun : putBackRun)(client, job);
    return endJob(context, job);
  }
  return giveUp(context, job, diagnosis);
}

export async function doJob(context: WorkerContext, attempt: Attempt<Task>): Promise<JobResult> {
  const { client, scratchArea, settings } = context;
  const { job } = attempt;
  // Listed before Redis confirms this run as the newest, so all of these belong to older ones.
  const olderFolders = isFirst(job.task) ? scratchArea.otherFoldersOf(job) : [];
  const claim = attempt.claim ?? (await beginTask(client, job));
  if (typeof claim === 'string') return endJob(context, job);
  if (attempt.starts > settings.attempts * STARTS_PER_ATTEMPT) {
    return giveUp(context, job, killed(job.task.stage));
  }
  const claimed = { ...attempt, claim, olderFolders };
  const start = performance.now();
  return performTask(context, claimed).then(
    (output) => succeed(context, claimed, output, Math.round(performance.now() - start)),
    (error: unknown) => recover(context, claimed, error),
  );
}
