import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { checkBucket, statInput, type ResultsStore, type Storage } from '@csvmill/pipeline';
import { forgetRemoved, repeat, startHeartbeat, type Log, type QueueClient } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';
import { Arrivals } from './arrivals.js';
import { scanBucket } from './bucket-scan.js';
import { InboxEvents } from './events.js';
import { rebuild } from './rebuild.js';
import { rescan } from './rescan.js';

/** How often changed files are checked. It adds to the rest time, so it is kept well below it. */
const TURN_SECONDS = 0.1;
/** How soon a replaced inbox folder is noticed, for one `stat` each time. */
const FOLLOW_SECONDS = 0.5;
/** With `--poll`: shorter finds files sooner, but each rescan costs a `stat` for every file. */
const POLL_SECONDS = 1;
/** Bounds the memory that keeps a warning from being repeated at each rescan. */
const MAX_REMEMBERED_MESSAGES = 10_000;

export interface WatcherOptions {
  client: QueueClient;
  settings: Settings & { out: string };
  storage: { inbox: Storage; out: ResultsStore };
  log: Log;
}

/** Events name real paths, also of a results folder that is yet to be made in the inbox. */
function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

/** A folder or a bucket, as the watcher follows it. */
interface Source {
  /** Compares the whole inbox with Redis. */
  scan(): Promise<void>;
  has(file: string): boolean | Promise<boolean>;
  /** Starts what goes on between scans. Gives the function that ends that, and any scan. */
  start(scanNow: () => void): () => Promise<void> | void;
}

function warnOnce(log: Log): (file: string, reason: string) => void {
  const told = new Set<string>();
  return (file, reason) => {
    if (told.has(file + reason)) return;
    if (told.size === MAX_REMEMBERED_MESSAGES) told.clear();
    told.add(file + reason);
    log.warn({ file }, `passed over: ${reason}`);
  };
}

function folderSource({ client, settings, storage: { out }, log }: WatcherOptions): Source {
  mkdirSync(settings.inbox, { recursive: true });
  const search = {
    folder: realpathSync(settings.inbox),
    out: out.folder && realPathOf(out.folder),
    extensions: settings.extensions,
    confined: true,
    onSkipped: warnOnce(log),
  };
  const inbox = { client, out, log, search };
  const arrivals = new Arrivals(inbox, {
    restMilliseconds: settings.restSeconds * 1000,
    maxWaitMilliseconds: settings.maxWaitSeconds * 1000,
  });
  return {
    scan: () => rescan(inbox, arrivals),
    has: (file) => statInput(search, file) !== undefined,
    start(onGap) {
      const events = new InboxEvents(inbox, { onFile: (file) => arrivals.checkSoon(file), onGap });
      const repetitions = [
        repeat(TURN_SECONDS, log, () => arrivals.turn()),
        ...(settings.poll ? [] : [repeat(FOLLOW_SECONDS, log, () => events.follow())]),
      ];
      for (const repetition of repetitions) repetition.now();
      return () => {
        for (const repetition of repetitions) repetition.stop();
        return events.close();
      };
    },
  };
}

function bucketSource({ client, settings, storage, log }: WatcherOptions): Source {
  const { inbox, out, extensions } = settings;
  const search = { inbox, out, extensions, onSkipped: warnOnce(log) };
  const stop = new AbortController();
  return {
    scan: () => scanBucket({ ...storage, client, log, search, stopped: stop.signal }),
    has: async (file) => (await storage.inbox.stat(file)) !== undefined,
    start: () => () => stop.abort(),
  };
}

/** Keeps the status records in step with the inbox, until the returned function is called. */
export async function watchInbox(options: WatcherOptions): Promise<() => Promise<void>> {
  const { client, settings, storage, log } = options;
  await Promise.all([checkBucket(storage.inbox, 'read'), checkBucket(storage.out, 'read')]);
  const source = storage.inbox.folder ? folderSource(options) : bucketSource(options);

  // Counted, so that a rebuild that fails, or during which Redis is lost again, is repeated.
  let [losses, rebuilt] = [1, 0];
  const pause = Math.min(settings.rescanSeconds, settings.poll ? POLL_SECONDS : Infinity);
  const scans = repeat(pause, log, async () => {
    const lossesBefore = losses;
    await source.scan();
    await forgetRemoved(client, settings.keepRemovedDays);
    if (rebuilt === lossesBefore) return;
    await rebuild({ client, out: storage.out, log }, source.has, settings.keepRemovedDays);
    rebuilt = lossesBefore;
  });
  const onForgotten = (): void => {
    losses++;
    scans.now();
  };

  const describe = (): { role: 'watcher' } => ({ role: 'watcher' });
  const stopHeartbeat = await startHeartbeat(client, { log, describe, onForgotten });
  client.redis.on('ready', onForgotten);
  scans.now();
  const stopSource = source.start(scans.now);
  log.info({ inbox: settings.inbox }, 'watching');

  return async () => {
    scans.stop();
    await Promise.all([stopSource(), stopHeartbeat()]);
  };
}
