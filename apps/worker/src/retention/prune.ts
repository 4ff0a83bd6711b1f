// One pass over all results, which removes those that have expired and that nothing needs any more.
// Any number of passes may run at once, beside any run.
import { isGrowingIdentity, isSameRun } from '@csvmill/pipeline';
import type { ResultManifest, ResultsStore } from '@csvmill/pipeline';
import { messageOf, readStatus, recordIfPruned, type Keyspace, type Outcome } from '@csvmill/queue';
import { settingsFor, type Settings } from '@csvmill/settings';
import { arrivalOfResults } from '../feeds/arrival-time.js';
import { entryOf } from '../feeds/feed-source.js';
import { readFeedNeeds, type FeedNeed, type Results } from './feed-needs.js';

export const DAY_MILLISECONDS = 86_400_000;
/** Whoever asks for a rerun in the evening finds its results the next day. */
const RERUN_KEPT_MILLISECONDS = DAY_MILLISECONDS;

export type KeptReason = FeedNeed | 'no-keep-days' | 'not-due' | 'rerun' | 'under-way' | 'growing';

export interface PruneOptions {
  out: ResultsStore;
  settings: Settings;
  /** Without it, a watcher corrects the status records when it next starts. */
  client?: Keyspace;
  dryRun?: boolean;
  includeReruns?: boolean;
  /** Ends the pass after the file that it is at. */
  stopped?: AbortSignal;
}

export interface Removed {
  file: string;
  /** The results folder, relative to `--out`. */
  results: string;
  files: number;
  bytes: number;
}

export interface Kept {
  file: string;
  reason: KeptReason;
  /** When that reason ends, if it is known. */
  until?: number;
}

export interface PruneReport {
  removed: Removed[];
  kept: Kept[];
  failed: { file: string; message: string }[];
}

/** A manifest without its bulk, as those of all files are held at once. */
interface Found extends Results, Pick<ResultManifest<Outcome>, 'identity' | 'endedAt'> {
  rerunAt?: number;
  isPruned: boolean;
}

async function findResults({ out, stopped }: PruneOptions): Promise<Found[]> {
  const found: Found[] = [];
  for await (const manifest of out.allManifests<Outcome>()) {
    if (stopped?.aborted) return [];
    const { file, identity, endedAt, profileSha256, outcome, pruned } = manifest;
    const times = { arrivedAt: arrivalOfResults(manifest), endedAt, rerunAt: outcome.rerunAt };
    found.push({ file, identity, profileSha256, ...times, isPruned: pruned !== undefined });
  }
  return found.sort((a, b) => a.arrivedAt - b.arrivedAt || (a.file < b.file ? -1 : 1));
}

function keptByTime({ settings, includeReruns }: PruneOptions, found: Found): Kept | undefined {
  const { file, arrivedAt, rerunAt = 0 } = found;
  const { keepDays } = settingsFor(settings, file);
  if (keepDays === undefined) return { file, reason: 'no-keep-days' };
  const dueAt = Math.round(arrivedAt + keepDays * DAY_MILLISECONDS);
  const shownUntil = includeReruns ? 0 : rerunAt + RERUN_KEPT_MILLISECONDS;
  const until = Math.max(dueAt, shownUntil);
  if (until > Date.now()) return { file, reason: until === dueAt ? 'not-due' : 'rerun', until };
  return isGrowingIdentity(found.identity) ? { file, reason: 'growing' } : undefined;
}

/** Undefined if the file has changed, or has been analysed again, since it was found. */
async function removeIfAtRest(
  { out, client, dryRun }: PruneOptions,
  found: Found,
): Promise<Removed | undefined> {
  const { file } = found;
  const state = client && (await readStatus(client, file))?.state;
  if (state === 'waiting' || state === 'queued' || state === 'running') return undefined;
  const manifest = await out.manifestOf<Outcome>(file);
  if (!manifest || !isSameRun(manifest, found)) return undefined;
  const removed = { file, results: manifest.outcome.results, files: 0, bytes: 0 };
  for await (const { bytes } of out.list(`${removed.results}/`)) {
    removed.files++;
    removed.bytes += bytes;
  }
  if (dryRun) return removed;
  const entry = await entryOf(out, manifest);
  try {
    return (await out.removeResults(manifest, { at: Date.now(), entry })) ? removed : undefined;
  } finally {
    // Another pass may have been first, and an error may have come when the results were gone already.
    if (client) await recordIfPruned(client, out, file);
  }
}

/** A crash between a removal and its record, or a pass without Redis, leaves a record that points to nothing. */
async function correctRecord({ client, out, dryRun }: PruneOptions, file: string): Promise<void> {
  if (client && !dryRun && (await readStatus(client, file))?.results)
    await recordIfPruned(client, out, file);
}

export async function prune(options: PruneOptions): Promise<PruneReport> {
  const report: PruneReport = { removed: [], kept: [], failed: [] };
  if (!options.dryRun) await options.out.finishRemovals();
  const all = await findResults(options);
  const needOf = await readFeedNeeds(options, all);

  async function settle(found: Found): Promise<unknown> {
    const { file } = found;
    if (found.isPruned) return correctRecord(options, file);
    const reason = needOf(found);
    const kept = keptByTime(options, found) ?? (reason && { file, reason });
    const removed = kept ? undefined : await removeIfAtRest(options, found);
    if (removed) return report.removed.push(removed);
    return report.kept.push(kept ?? { file, reason: 'under-way' });
  }

  for (const found of all) {
    if (options.stopped?.aborted) break;
    // One file's trouble does not stop the others.
    await settle(found).catch((error: unknown) => {
      report.failed.push({ file: found.file, message: messageOf(error) });
    });
  }
  return report;
}
