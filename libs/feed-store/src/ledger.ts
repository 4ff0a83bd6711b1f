// A feed's ledger: all that is needed to check its next entry, without reading the earlier ones.
import type { Alert, Feed } from '@csvmill/feeds';
import { digestOf, entryIdOf, type Arrival, type Entry } from './entry.js';
import type { DiskRecord } from './feed-folder.js';
import { newStanding, type CheckContext, type FeedOptions, type Standing } from './standing.js';

/** Enough for a small chart in a list of feeds. */
const RECENT_DELIVERIES = 30;

/** Stands for an entry, which is stored apart. */
export interface Line extends Arrival {
  id: string;
  /** Changes with anything in the entry. */
  digest: string;
  bytes: number;
  /** Both are absent if the file failed without results. */
  content?: string;
  rows?: number;
  isUnusual?: boolean;
}

/** A file that has arrived and not ended. */
export interface Unfinished extends Arrival {
  /** Until when later files wait for it at most; absent if that depends only on their own wait. */
  holdsUntil?: number;
}

export interface Ledger extends CheckContext {
  /** When the feed was first known. */
  since: number;
  /** The entries that have been checked and are still kept, in order of arrival. */
  lines: Line[];
  /** After the last of `lines`. */
  standing: Standing;
  /** What is left of the entries before `lines`. */
  checkpoint: { standing: Standing; deliveries: number; last?: Arrival };
  /** Entries that wait for an earlier file to end. */
  held: (Line & { heldAt: number })[];
  unfinished: Unfinished[];
  late?: Alert;
  /** What is yet to be written to the disk. */
  unsaved: DiskRecord[];
}

export function newLedger(name: string, options: FeedOptions, since: number): Ledger {
  return {
    name,
    options,
    since,
    decisions: [],
    lines: [],
    standing: newStanding(),
    checkpoint: { standing: newStanding(), deliveries: 0 },
    held: [],
    unfinished: [],
    unsaved: [],
  };
}

export function lineOf(entry: Entry): Line {
  const { file, arrivedAt, delivery, failure } = entry;
  const json = JSON.stringify([delivery, failure]);
  return {
    id: entryIdOf(entry),
    file,
    arrivedAt,
    digest: digestOf(json),
    bytes: Buffer.byteLength(json),
    content: delivery?.sha256.slice(0, 16),
    rows: delivery?.rows,
  };
}

export function isDelivery(line: Line): boolean {
  return line.content !== undefined;
}

function stateOf(alerts: Alert[]): Feed['state'] {
  // Acknowledging that a feed is late does not make it deliver.
  if (alerts.some(({ kind }) => kind === 'late')) return 'late';
  return alerts.some(({ acknowledged }) => !acknowledged) ? 'alert' : 'ok';
}

export function feedOfLedger(
  { name, lines, checkpoint, standing, late }: Ledger,
  expectation: Pick<Feed, 'nextExpectedAt' | 'rhythm'> | null,
): Feed {
  const deliveries = lines.filter(isDelivery);
  const alerts = [late, ...Object.values(standing.alerts)].filter((alert) => alert !== undefined);
  return {
    name,
    deliveries: checkpoint.deliveries + deliveries.length,
    latest: deliveries.at(-1)?.file ?? null,
    latestAt: deliveries.at(-1)?.arrivedAt ?? null,
    nextExpectedAt: expectation?.nextExpectedAt ?? null,
    rhythm: expectation?.rhythm ?? null,
    state: stateOf(alerts),
    alerts,
    recent: deliveries
      .slice(-RECENT_DELIVERIES)
      .map(({ file, arrivedAt, rows = 0, isUnusual = false }) => ({
        file,
        arrivedAt,
        rows,
        isUnusual,
      })),
  };
}
