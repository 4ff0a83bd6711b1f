// With `keepDays`, one of the workers prunes from time to time.
import { randomUUID } from 'node:crypto';
import { holdLock, messageOf, releaseLock, repeat, within } from '@csvmill/queue';
import { keepDaysOf } from '@csvmill/settings';
import type { WorkerOptions } from '../options.js';
import { DAY_MILLISECONDS, prune } from './prune.js';
import { findServiceResults } from './service-results.js';

/** Results outstay their time by this share of it at most, */
const OVERSTAY_SHARE = 0.05;
/** and by no more than an hour, which is nothing beside a number of days. */
const MAX_PAUSE_MILLISECONDS = 3_600_000;
/** A pass reads every manifest. Pausing this many times as long keeps that to a twentieth of one worker's time. */
const PAUSE_FACTOR = 19;
/** In a bucket each manifest costs a request, so passes are this many lock times apart: a minute by default. */
const METERED_LOCK_TIMES = 4;
/** A stopping worker waits this long for the removal under way, which the next pass otherwise finishes. */
const STOP_SECONDS = 2;

/** Runs until the returned function is called. */
export function keepPruning(options: WorkerOptions): () => Promise<unknown> {
  const { client, settings, storage, log } = options;
  const [{ out }, { lockSeconds }] = [storage, settings];
  const days = keepDaysOf(settings);
  if (days.length === 0) return () => Promise.resolve();
  const leastPause = Math.max(
    Math.min(OVERSTAY_SHARE * Math.min(...days) * DAY_MILLISECONDS, MAX_PAUSE_MILLISECONDS),
    out.isMetered ? METERED_LOCK_TIMES * 1000 * lockSeconds : 0,
  );
  // The lock only spares the work of a second pass, which would do no harm.
  const lock = { name: 'pruning', owner: randomUUID(), seconds: lockSeconds };
  const stop = new AbortController();
  let nextAt = 0;
  let underWay: Promise<void> | undefined;

  async function pass(): Promise<void> {
    const startedAt = performance.now();
    try {
      const pruning = { out, settings, client, stopped: stop.signal };
      const { removed, failed } = await prune(pruning, await findServiceResults(pruning));
      for (const { file, bytes } of removed) log.info({ file, bytes }, 'its results were pruned');
      for (const { file, message } of failed) log.warn({ file }, `cannot prune: ${message}`);
    } catch (error) {
      if (!stop.signal.aborted) log.warn({}, `cannot prune: ${messageOf(error)}`);
    }
    const now = performance.now();
    nextAt = now + Math.max(leastPause, PAUSE_FACTOR * (now - startedAt));
    underWay = undefined;
  }

  const holding = repeat(lockSeconds / 5, log, async () => {
    if ((await holdLock(client, lock)) && performance.now() >= nextAt) underWay ??= pass();
  });
  holding.now();
  return async () => {
    holding.stop();
    stop.abort();
    await within(STOP_SECONDS, Promise.all([underWay, releaseLock(client, lock)]));
  };
}
