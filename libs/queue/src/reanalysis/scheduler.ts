// Carries out the firings of schedules. A run queues only a few files at a time: so it can stop at
// its time limit without cancelling anything, and 100,000 files do not flood the queues.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import { readMembers, type WorkerConfig } from '../heartbeat.js';
import { workSideQueue } from '../jobs/side-queues.js';
import { holdLock, releaseLock, type Lock } from '../lock.js';
import type { Log } from '../log.js';
import type { QueueClient } from '../queue-client.js';
import { repeat } from '../repeat.js';
import { readStatuses } from '../status/queries.js';
import type { Firing, ScheduleStore } from './schedule-store.js';
import { beginRun, countSkipped, saveRun, type ScheduleRun } from './schedule-runs.js';
import { millisecondsOf, type Schedule } from './schedule.js';
import { chooseFiles, rerunFiles } from './selection.js';

/** How soon schedules come back from the disk after Redis has lost them. */
const RECONCILE_SECONDS = 3;
/** About the time of a small file, so that a run refills the queue before workers go idle. */
const POLL_MILLISECONDS = 100;
/** Files queued for each job slot: more keeps workers busier, but overruns a run's time limit. */
const FILES_PER_SLOT = 3;
/** A run only queues files and waits, so one worker can drive many. */
const MAX_RUNS_AT_ONCE = 100;

export interface SchedulerOptions {
  store: ScheduleStore;
  config: WorkerConfig;
  lockSeconds: number;
  log: Log;
  /** Told of the files that a run has chosen, once it has ended. */
  afterRun?: (schedule: Schedule, files: string[]) => Promise<void>;
}

interface Scheduler extends SchedulerOptions {
  stopped: AbortSignal;
}

async function windowOf(client: QueueClient): Promise<number> {
  const slots = (await readMembers(client)).reduce(
    (sum, { concurrency = 0 }) => sum + concurrency,
    0,
  );
  return FILES_PER_SLOT * Math.max(1, slots);
}

/** Counts the files that have ended, and gives those that have not. */
async function tally(client: QueueClient, files: string[], run: ScheduleRun): Promise<string[]> {
  const records = await readStatuses(client, files);
  for (const { state } of records) if (state === 'done' || state === 'failed') run[state]++;
  const underWay = records.filter(({ state }) => state === 'queued' || state === 'running');
  return underWay.map(({ file }) => file);
}

async function carryOut(scheduler: Scheduler, schedule: Schedule, lock: Lock): Promise<void> {
  const { store, config, log, stopped } = scheduler;
  const { client } = store;
  const { name, maxDuration } = schedule;
  const run = await beginRun(client, name, lock.owner);
  const deadline = run.startedAt + (maxDuration ? millisecondsOf(maxDuration) : Infinity);
  // What an earlier attempt at this run has done ended after its start, and is not done again.
  const choices = await chooseFiles(client, schedule, config, run.startedAt);
  const chosen = choices.map(({ file }) => file);
  const pending = choices.filter(({ isPruned }) => !isPruned);
  let underWay: string[] = [];
  while (run.endedAt === null) {
    const current = await store.find(name);
    if (!current || !(await holdLock(client, lock))) return;
    const mayBegin = !current.paused && Date.now() < deadline;
    underWay = await tally(client, underWay, run);
    const room = mayBegin ? Math.max(0, (await windowOf(client)) - underWay.length) : 0;
    underWay.push(...(await rerunFiles(client, pending.splice(0, room), true)));
    run.left = pending.length + underWay.length;
    if (underWay.length === 0 && (pending.length === 0 || !mayBegin)) run.endedAt = Date.now();
    await saveRun(client, name, run);
    if (run.endedAt === null) await sleep(POLL_MILLISECONDS, undefined, { signal: stopped });
  }
  await scheduler.afterRun?.(schedule, chosen);
  const { done, failed, left } = run;
  log.info({ schedule: name, done, failed, left }, 'scheduled run ended');
}

async function fire(scheduler: Scheduler, job: Job<Firing>): Promise<void> {
  const { store, lockSeconds, log } = scheduler;
  const { name } = job.data;
  const schedule = await store.find(name);
  if (!schedule) return;
  const lock = { name: `schedule:${name}`, owner: job.id as string, seconds: lockSeconds };
  if (!(await holdLock(store.client, lock))) {
    log.info({ schedule: name }, 'scheduled run skipped: the one before is still under way');
    return countSkipped(store.client, name);
  }
  await carryOut(scheduler, schedule, lock).finally(() => releaseLock(store.client, lock));
}

/** Takes part in running the schedules, until the returned function is called. */
export function workSchedules(options: SchedulerOptions): () => Promise<void> {
  const { store, lockSeconds, log } = options;
  const reconciling = repeat(RECONCILE_SECONDS, log, () => store.reconcile());
  reconciling.now();
  const close = workSideQueue<Firing>(store.client, {
    name: 'schedules',
    concurrency: MAX_RUNS_AT_ONCE,
    lockSeconds,
    log,
    processor: (job, stopped) => fire({ ...options, stopped }, job),
  });
  return () => {
    reconciling.stop();
    return close();
  };
}
