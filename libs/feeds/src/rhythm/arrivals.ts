import { HOUR, SECOND, toWallTime } from '../clock.js';
import { gapsOf, median, quantile } from '../quantiles.js';

/** Files that follow each other more closely were dropped together, and count as one arrival. */
const MIN_GAP = SECOND;
/** Eight weeks of daily deliveries. */
const MAX_RECENT = 57;
/** Three weeks of nights and lunch breaks, and some outages. */
const MAX_PAUSES = 60;
const MIN_PAUSE = HOUR;
/** In periods. A shorter gap is jitter. */
const MIN_PAUSE_RATIO = 1.5;
/** A batch of files takes at most this share of the time between batches. A working day takes more. */
const MAX_BATCH_SHARE = 0.05;

/** Wall times. */
export type Pause = [start: number, end: number];

export interface Arrivals {
  firstAt: number | null;
  lastAt: number | null;
  recent: number[];
  /** Kept apart from `recent`, which for a frequent feed does not reach back to last weekend. */
  pauses: Pause[];
}

/** Just below the median, so that of two alternating gaps the shorter is the period and the longer a pause. */
export const periodOf = (times: number[]): number => quantile(gapsOf(times), 0.45);

/** A file that follows another within `copyingGap` was copied with it. */
export function withArrival(
  arrivals: Arrivals,
  at: number,
  timezone: string,
  copyingGap = 0,
): Arrivals {
  const { lastAt, recent } = arrivals;
  if (lastAt === null) return { firstAt: at, lastAt: at, recent: [at], pauses: [] };
  const gap = at - lastAt;
  if (gap < Math.max(MIN_GAP, copyingGap)) return { ...arrivals, lastAt: Math.max(at, lastAt) };
  const pauses = [...arrivals.pauses];
  if (gap >= MIN_PAUSE && !(gap < MIN_PAUSE_RATIO * periodOf(recent))) {
    pauses.push([toWallTime(lastAt, timezone), toWallTime(at, timezone)]);
  }
  return {
    ...arrivals,
    lastAt: at,
    recent: [...recent, at].slice(-MAX_RECENT),
    pauses: pauses.slice(-MAX_PAUSES),
  };
}

/** When each batch began, if the files come in short batches with long gaps between; otherwise every arrival. */
export function batchStarts(times: number[]): number[] {
  // The second longest, since one long gap may be an outage.
  const longGap =
    gapsOf(times)
      .sort((a, b) => b - a)
      .at(1) ?? 0;
  const maxLength = MAX_BATCH_SHARE * longGap;
  const batches: [start: number, end: number][] = [];
  for (const time of times) {
    const batch = batches.at(-1);
    if (batch && time - batch[1] < maxLength) batch[1] = time;
    else batches.push([time, time]);
  }
  const areShort = median(batches.map(([start, end]) => end - start)) < maxLength;
  return areShort ? batches.map(([start]) => start) : times;
}
