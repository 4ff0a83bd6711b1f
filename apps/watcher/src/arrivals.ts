// Follows each new or changed file until it rests. Events and rescans only say which files to look
// at; what counts is a file's identity, now and after the rest time. One that does not rest
// is queued as growing.
import { constants, readSync } from 'node:fs';
import { join } from 'node:path';
import { inputIdentityOf, statInput, type InputSearch, withDescriptor } from '@csvmill/pipeline';
import { growingIdentity, hasGrown, isGrowingIdentity } from '@csvmill/pipeline';
import { enqueueFile, enqueueGrowingFile, noticeFile, readStatus } from '@csvmill/queue';
import { removeFile, restoreFile } from '@csvmill/queue';
import type { FileVersion, Outcome } from '@csvmill/queue';
import { Activity, type WaitTimes } from './activity.js';
import type { Results } from './rebuild.js';

/** Files checked at once: their requests to Redis overlap, and events still get through. */
const BATCH = 200;
/** No text file ends in this many zero bytes, not even in UTF-32. */
const TAIL_BYTES = 16;
/**
 * A file that ends in zero bytes has likely been preallocated and is yet to be filled, so it must
 * rest this many times as long. Higher only delays a file that really ends so.
 */
const RESERVED_REST_FACTOR = 5;

export interface Inbox extends Results {
  search: InputSearch;
}

function endsInZeros(path: string, bytes: number): boolean {
  if (bytes < TAIL_BYTES) return false;
  const tail = Buffer.alloc(TAIL_BYTES, 1);
  try {
    withDescriptor(path, constants.O_RDONLY | constants.O_NONBLOCK, (descriptor) =>
      readSync(descriptor, tail, 0, TAIL_BYTES, bytes - TAIL_BYTES),
    );
  } catch {
    // The worker explains why the file cannot be read.
  }
  return tail.every((byte) => byte === 0);
}

export class Arrivals {
  private readonly toCheck = new Set<string>();
  /** When to look again at each file that has not come to rest, on the monotonic clock. */
  private readonly due = new Map<string, number>();
  /** In the order of their last change. */
  private readonly activities = new Map<string, Activity>();

  constructor(
    private readonly inbox: Inbox,
    private readonly waitTimes: WaitTimes,
  ) {}

  /** Has the next turn look at a file that may have come, changed or gone. */
  checkSoon(file: string): void {
    this.toCheck.add(file);
  }

  async turn(): Promise<void> {
    const now = performance.now();
    for (const [file, activity] of this.activities) {
      if (activity.isOver(now)) this.activities.delete(file);
      else if (activity.rested) break;
    }
    for (const [file, due] of this.due) if (due <= now) this.toCheck.add(file);
    const files = [...this.toCheck];
    this.toCheck.clear();
    for (let start = 0; start < files.length; start += BATCH) {
      await Promise.all(files.slice(start, start + BATCH).map((file) => this.check(file)));
    }
  }

  private async check(file: string): Promise<void> {
    const { client, search, log } = this.inbox;
    const stats = statInput(search, file);
    if (!stats) {
      this.due.delete(file);
      this.activities.delete(file);
      if (await removeFile(client, file)) log.info({ file }, 'removed; its results stay');
      return;
    }
    const version = { file, identity: inputIdentityOf(stats), bytes: Number(stats.size) };
    const [due, activity] = [this.due.get(file), this.activities.get(file)];
    if (due === undefined || activity?.identity !== version.identity)
      return this.recordChange(version);
    if (performance.now() >= due) await this.enqueueIfRested(version, activity);
  }

  private async enqueueIfRested(version: FileVersion, activity: Activity): Promise<void> {
    const { client, search, log } = this.inbox;
    const { file, bytes } = version;
    const { restMilliseconds } = this.waitTimes;
    const now = performance.now();
    activity.paused = true;
    activity.reserved = endsInZeros(join(search.folder, file), bytes);
    const reservedRest = activity.reserved ? RESERVED_REST_FACTOR * restMilliseconds : 0;
    const restsAt = activity.changedAt + Math.max(activity.restMilliseconds, reservedRest);
    this.due.set(file, Math.min(now < restsAt ? restsAt : Infinity, now + restMilliseconds));
    if (now < restsAt) return;
    if (await enqueueFile(client, version)) log.info({ file, bytes }, 'queued');
    // The run that began while it was growing is still under way.
    else if ((await readStatus(client, file))?.growing) return;
    this.due.delete(file);
    activity.rested = true;
  }

  private async recordChange(version: FileVersion): Promise<void> {
    const { client, out, log } = this.inbox;
    const { file, identity, bytes } = version;
    const { restMilliseconds, maxWaitMilliseconds } = this.waitTimes;
    const now = performance.now();
    const resultManifest = this.due.has(file) ? undefined : await out.lastManifestOf<Outcome>(file);
    if (resultManifest?.identity === identity)
      await restoreFile(client, { ...resultManifest, present: true });
    const notice = await noticeFile(client, version);
    const before = this.activities.get(file);
    if (!notice) {
      // Another watcher has seen it rest.
      if (this.due.delete(file) && before) before.rested = true;
      return;
    }
    const isChanged = before !== undefined && before.identity !== identity;
    const continued = isChanged && before.continueWith(identity, now) ? before : undefined;
    const activity = continued ?? new Activity(identity, now, this.waitTimes);
    this.activities.delete(file);
    this.activities.set(file, activity);
    this.due.set(file, now + restMilliseconds);

    // A writer whose pauses are long, but shorter than a run, would have every run dropped.
    const { dropped } = notice;
    const outpaced =
      dropped !== undefined &&
      dropped.milliseconds >= maxWaitMilliseconds &&
      hasGrown(dropped.identity, identity);
    const wasGrowing =
      resultManifest &&
      isGrowingIdentity(resultManifest.identity) &&
      hasGrown(resultManifest.identity, identity);
    if (notice.growing || wasGrowing || outpaced) activity.growing = true;
    // At first sight, a file that was growing may long have come to rest.
    if (!activity.growing || !(continued || outpaced)) return;
    const run = { file, bytes, identity: growingIdentity(identity) };
    if (await enqueueGrowingFile(client, { ...run, intervalMilliseconds: maxWaitMilliseconds })) {
      log.info({ file, bytes }, 'still growing; queued as far as it goes');
    }
  }
}
