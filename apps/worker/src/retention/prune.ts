// One pass, which removes the results that have expired and that nothing needs any more.
// Any number of passes may run at once, beside any run.
import type { ResultsStore } from '@csvmill/pipeline';
import { messageOf, type Keyspace } from '@csvmill/queue';
import { settingsFor, type Settings } from '@csvmill/settings';
import type { FeedNeed } from './feed-needs.js';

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

/** One file's results, from the service or from `csvmill merge`. */
export interface Prunable extends Pick<Removed, 'file' | 'results'> {
  arrivedAt: number;
  rerunAt?: number;
  /** Why they must stay, however old they are. */
  need?: KeptReason;
  /** False if they have changed since they were found, or are about to. */
  remove(): Promise<boolean>;
}

function keptOf({ settings, includeReruns }: PruneOptions, one: Prunable): Kept | undefined {
  const { file, arrivedAt, rerunAt = 0, need } = one;
  const { keepDays } = settingsFor(settings, file);
  if (keepDays === undefined) return { file, reason: 'no-keep-days' };
  const dueAt = Math.round(arrivedAt + keepDays * DAY_MILLISECONDS);
  if (dueAt > Date.now()) return { file, reason: 'not-due', until: dueAt };
  if (need) return { file, reason: need };
  const until = rerunAt + RERUN_KEPT_MILLISECONDS;
  return until > Date.now() && !includeReruns ? { file, reason: 'rerun', until } : undefined;
}

async function remove({ out, dryRun }: PruneOptions, one: Prunable): Promise<Removed | undefined> {
  const removed = { file: one.file, results: one.results, files: 0, bytes: 0 };
  for await (const { bytes } of out.list(`${one.results}/`)) {
    removed.files++;
    removed.bytes += bytes;
  }
  return dryRun || (await one.remove()) ? removed : undefined;
}

/** The oldest go first. One file's trouble does not stop the others. */
export async function prune(options: PruneOptions, found: Prunable[]): Promise<PruneReport> {
  const report: PruneReport = { removed: [], kept: [], failed: [] };
  if (!options.dryRun) await options.out.finishRemovals();
  for (const one of found.toSorted((a, b) => a.arrivedAt - b.arrivedAt)) {
    if (options.stopped?.aborted) break;
    const { file } = one;
    try {
      const kept = keptOf(options, one);
      const removed = kept ? undefined : await remove(options, one);
      if (removed) report.removed.push(removed);
      else report.kept.push(kept ?? { file, reason: 'under-way' });
    } catch (error) {
      report.failed.push({ file, message: messageOf(error) });
    }
  }
  return report;
}
