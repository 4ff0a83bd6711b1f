import { availableParallelism } from 'node:os';
import { checkBucket, type Task } from '@csvmill/pipeline';
import { JobFeed, repeat, startHeartbeat, claimMaintenance } from '@csvmill/queue';
import { readCorrections } from '@csvmill/corrections';
import { shapingOf, type CorrectionsInForce } from '@csvmill/settings';
import { runMaintenance } from './maintenance.js';
import { doJob } from './do-job.js';
import { Pool } from './pool/pool.js';
import { BucketScratchArea } from './scratch/bucket-scratch-area.js';
import { DiskScratchArea } from './scratch/disk-scratch-area.js';
import { startSideWork } from './side-work.js';
import type { WorkerContext } from './context.js';
import type { WorkerOptions } from './options.js';

/** How often a worker reads the corrections to report them. In a bucket, each look costs a request. */
const CORRECTIONS_SECONDS = { free: 1, metered: 30 };

/** Runs the jobs of the given stages, until the returned function is called. */
export async function workJobs(options: WorkerOptions): Promise<() => Promise<void>> {
  const { client, log } = options;
  const { inbox, out } = options.storage;
  await Promise.all([checkBucket(inbox, 'read'), checkBucket(out, 'write')]);
  const settings = { ...options.settings, inbox: inbox.location, out: out.location };
  const { lockSeconds, concurrency = settings.jobs ?? availableParallelism() } = settings;
  const stages = [...new Set(settings.stages)];

  const config = { version: options.version, settings: shapingOf(settings) };
  const pool = await Pool.open(concurrency, settings, log);
  const stopSideWork = await startSideWork({ ...options, settings }, config).catch(
    async (error: unknown) => {
      await pool.close();
      throw error;
    },
  );
  const scratchArea = out.folder
    ? new DiskScratchArea(options, out.folder)
    : new BucketScratchArea(options);
  const context: WorkerContext = { ...options, settings, pool, scratchArea };
  const feed = new JobFeed<Task>(client, {
    stages,
    capacity: () => pool.places,
    lockSeconds,
    maxRunning: settings.maxRunning,
    processor: (attempt) => doJob(context, attempt),
    log,
  });
  pool.onReady = () => feed.wake();

  const maintenanceSeconds = lockSeconds / 5;
  const maintenance = repeat(maintenanceSeconds, log, async () => {
    if (await claimMaintenance(client, 0.9 * maintenanceSeconds)) await runMaintenance(context);
  });
  maintenance.now();
  let corrections: CorrectionsInForce | undefined;
  const following = repeat(
    out.isMetered ? CORRECTIONS_SECONDS.metered : CORRECTIONS_SECONDS.free,
    log,
    async () => {
      corrections = (await readCorrections(out, log)).inForce;
    },
  );
  following.now();
  const stopHeartbeat = await startHeartbeat(client, {
    log,
    // A worker without child processes serves no stage, which the dashboard and its alerts then show.
    describe: () => ({
      role: 'worker',
      stages: pool.isBroken ? [] : stages,
      concurrency,
      busy: Math.min(feed.busy, concurrency),
      config: { ...config, corrections },
    }),
  });
  log.info({ stages: stages.join(), concurrency }, 'working');

  return async () => {
    maintenance.stop();
    following.stop();
    await Promise.all([feed.close(settings.graceSeconds), stopSideWork()]);
    await Promise.all([pool.close(), stopHeartbeat()]);
    await scratchArea.close();
  };
}
