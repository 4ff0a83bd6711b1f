// A change to a feed's history that ends in Redis and on the disk.
import { HistoryChange, openAlertsOf, type Decision, type History } from '@csvmill/feeds';
import type { Keyspace, Lock } from '@csvmill/queue';
import { readEntries, readStored, writeFeed, type StoredFeed } from './in-redis.js';
import type { FeedFolder } from './on-disk.js';
import type { FeedRecord } from './record.js';

/** Bounds what Redis holds while the disk cannot be written. */
const MAX_UNSAVED = 100;

export interface FeedAccess {
  keyspace: Keyspace;
  /** Without it, records reach the disk when a worker next looks. */
  folder?: FeedFolder;
  lock?: Lock;
}

const idsOf = ({ lines, waiting }: History): string[] => [...lines, ...waiting].map(({ id }) => id);

export class FeedChange extends HistoryChange {
  readonly unsaved: FeedRecord[];
  private readonly storedIds: string[];

  /** `stored` is what Redis has of the feed. A rebuild gives another `history` than that one's. */
  constructor(
    private readonly access: FeedAccess,
    history: History,
    private readonly stored?: StoredFeed,
  ) {
    const announced = stored && openAlertsOf(stored.history);
    super(history, (ids) => readEntries(access.keyspace, history.name, ids), announced);
    this.unsaved = stored?.unsaved ?? [];
    this.storedIds = stored ? idsOf(stored.history) : [];
  }

  /** Undefined if there is no such feed. */
  static async open(access: FeedAccess, name: string): Promise<FeedChange | undefined> {
    const stored = await readStored(access.keyspace, name);
    return stored && new FeedChange(access, stored.history, stored);
  }

  /** For a new decision, which the disk lacks. */
  record(decision: Decision): void {
    this.decide(decision);
    this.unsaved.push({ decision });
  }

  /** False if another has changed the feed meanwhile, in which case Redis is left as it is. */
  async commit({ isSilent = false, removes = false } = {}): Promise<boolean> {
    const { history, access } = this;
    const { feed, dueAt, entries, files, withoutResults, events } = await this.finish();
    const records = [...this.unsaved, ...withoutResults.map((entry) => ({ entry }))];
    // A full disk must not keep a feed from raising alerts, so what cannot be written waits in Redis.
    const isSaved = await access.folder?.write(history.name, records).then(
      () => true,
      () => false,
    );
    const unsaved = isSaved ? [] : records.slice(-MAX_UNSAVED);
    const keptIds = new Set(idsOf(history));
    return writeFeed(access.keyspace, {
      name: history.name,
      revision: this.stored?.revision,
      lock: access.lock,
      state: removes ? undefined : { history, unsaved, feed },
      dueAt: unsaved.length > 0 ? Date.now() : dueAt,
      entries,
      unmerged: history.options.merging && !removes ? files : undefined,
      droppedIds: this.storedIds.filter((id) => !keptIds.has(id)),
      events: isSilent ? [] : events,
    });
  }
}
