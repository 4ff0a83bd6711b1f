// A feed's history: all that is needed to check its next entry, without reading the earlier ones.
import type { CheckContext, FeedState, OpenAlert } from './alerts.js';
import { newBaseline } from './baseline.js';
import type { Arrival } from './delivery.js';
import { digestOf, entryIdOf, type Entry } from './entry.js';
import type { Alert, Feed } from './feed.js';
import type { FeedOptions } from './membership.js';
import type { Version } from './order/feed-order.js';
import type { Arrivals } from './rhythm/arrivals.js';

/** Enough for a small chart in a list of feeds. */
const RECENT_DELIVERIES = 30;

/** Stands for an entry, which is stored apart. */
export interface Line extends Version {
  id: string;
  /** Changes with anything in the entry. */
  digest: string;
  bytes: number;
  /** What the entry is about: the date in its name, else the start of its time axis. */
  time?: number;
  /** The ids of the file's earlier versions, if it was sent again. */
  replaces?: string[];
  isReplaced?: boolean;
  isUnusual?: boolean;
}

/** A file that has arrived and not ended. */
export interface Unfinished extends Arrival {
  /** Until when later files wait for it at most; absent if that depends only on their own wait. */
  awaitedUntil?: number;
}

export interface History extends CheckContext {
  format: 2;
  /** When the feed was first known. */
  since: number;
  /** The entries that have been checked and are still kept, in the feed's order. */
  lines: Line[];
  /** After the last of `lines`. */
  state: FeedState;
  /** What is left of the entries before `lines`. */
  checkpoint: {
    state: FeedState;
    arrivals: Arrivals;
    deliveries: number;
    last?: Version;
    /** The ids of those that `hold` keeps out of the dataset. */
    held?: string[];
  };
  /** Entries that wait for an earlier file to end. */
  waiting: (Line & { waitsSince: number; isRerun?: boolean })[];
  unfinished: Unfinished[];
  late?: OpenAlert;
}

export function newHistory(name: string, options: FeedOptions, since: number): History {
  const state = { baseline: newBaseline(), alerts: [] };
  const arrivals = { firstAt: null, lastAt: null, recent: [], pauses: [] };
  return {
    format: 2,
    name,
    options,
    since,
    decisions: [],
    lines: [],
    state,
    checkpoint: { state, arrivals, deliveries: 0 },
    waiting: [],
    unfinished: [],
  };
}

export function lineOf(entry: Entry): Line {
  const { file, arrivedAt, delivery, failure } = entry;
  const json = JSON.stringify([delivery, failure]);
  const span = delivery?.span?.kind === 'time' ? delivery.span : undefined;
  return {
    id: entryIdOf(entry),
    file,
    arrivedAt,
    digest: digestOf(json),
    bytes: Buffer.byteLength(json),
    rows: delivery?.rows,
    startsAt: span && 1000 * span.start,
    endsAt: span && 1000 * span.end,
  };
}

/** A file that failed without results is none, nor is a version that a later one has replaced. */
export const isDelivery = ({ rows, isReplaced }: Line): boolean =>
  rows !== undefined && !isReplaced;

/** The ids of the entries that `hold` keeps out of the dataset. */
export function heldIdsOf({ options, checkpoint, lines }: History): string[] {
  if (!options.merging?.hold) return [];
  const held = lines.filter((line) => line.isUnusual && isDelivery(line));
  return [...(checkpoint.held ?? []), ...held.map(({ id }) => id)];
}

export const openAlertsOf = ({ late, state }: History): OpenAlert[] =>
  late ? [late, ...state.alerts] : state.alerts;

export function shownAlert(alert: OpenAlert, history: History): Alert {
  const { id, openedAt, kind, column, message, file, acknowledged, note, entryIds } = alert;
  const isHeld = kind !== 'late' && heldIdsOf(history).includes(entryIds[entryIds.length - 1]);
  const held = isHeld || undefined;
  return { id, openedAt, kind, column, message, file, acknowledged, held, note };
}

function stateOf(alerts: Alert[]): Feed['state'] {
  // Acknowledging that a feed is late does not make it deliver.
  if (alerts.some(({ kind }) => kind === 'late')) return 'late';
  return alerts.some(({ acknowledged }) => !acknowledged) ? 'alert' : 'ok';
}

export function feedOfHistory(
  history: History,
  due: Pick<Feed, 'nextExpectedAt' | 'rhythm'> | null,
): Feed {
  const deliveries = history.lines.filter(isDelivery);
  const alerts = openAlertsOf(history).map((alert) => ({
    ...shownAlert(alert, history),
    canAccept:
      (alert.kind !== 'late' && deliveries.some(({ id }) => id === alert.entryIds.at(-1))) ||
      undefined,
  }));
  return {
    name: history.name,
    deliveries: history.checkpoint.deliveries + deliveries.length,
    latest: deliveries.at(-1)?.file ?? null,
    latestAt: deliveries.at(-1)?.arrivedAt ?? null,
    nextExpectedAt: due?.nextExpectedAt ?? null,
    rhythm: due?.rhythm ?? null,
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
