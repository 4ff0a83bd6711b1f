// Keeps the feeds in step with the files, beside a worker's jobs and never within one.
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { FeedRules, feedRulesOf, newHistory, type FeedRule, type FileUpdate } from '@csvmill/feeds';
import { CHANGES, consume, listFiles, messageOf, readStatuses } from '@csvmill/queue';
import type { Batch, FileStatus, Lock, Log, QueueClient, RecordStorage } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';
import { MIN_NUMBERED_FILES, rememberCandidates } from './candidates.js';
import { FeedChange, type FeedAccess } from './change-feed.js';
import { listFeeds, POSITION_KEY, readEntries, readStored } from './in-redis.js';
import { FeedFolder } from './on-disk.js';

/** Keeps each script short. */
const BATCH_SIZE = 2000;
/** The states of files that belong to a feed though they may have no results. */
const STATES_WITHOUT_RESULTS = ['waiting', 'queued', 'running', 'failed'] as const;

/** What the results and the inbox say. */
export interface FeedSource {
  filesWithResults(): AsyncIterable<string>;
  /** With `endedBefore`, results made since then count as not there yet. */
  read(file: string, endedBefore?: number): Promise<FileUpdate>;
}

/** Stored with the position. */
export interface Followed {
  /** Those by which the stored feeds were made. Without them, the feeds are rebuilt. */
  rules: FeedRule[];
  /** Files whose feed could not be updated. */
  again: string[];
}

interface FollowOptions {
  settings: Settings;
  out: RecordStorage;
  source: FeedSource;
  log: Log;
}

const leftNothing = ({ state, results, prunedAt }: FileStatus): boolean =>
  state === 'removed' && !results && !prunedAt;

class Follower {
  private readonly access: Required<FeedAccess>;

  constructor(
    keyspace: QueueClient,
    lock: Lock,
    private readonly rules: FeedRules,
    private readonly options: FollowOptions,
  ) {
    this.access = { keyspace, lock, folder: new FeedFolder(options.out, keyspace.name) };
  }

  /** One feed's trouble does not stop the others. Gives the files that must be tried again. */
  async updateAll(changed: Set<string>, now: number): Promise<string[]> {
    const again: string[] = [];
    for (const [name, files] of this.byFeed(changed, await listFeeds(this.access.keyspace, now))) {
      await this.update(name, files).catch((error: unknown) => {
        this.options.log.warn({ feed: name }, `cannot update the feed: ${messageOf(error)}`);
        again.push(...files);
      });
    }
    return again;
  }

  private byFeed(files: Iterable<string>, names: Iterable<string>): Map<string, string[]> {
    const feeds = new Map<string, string[]>([...names].map((name) => [name, []]));
    for (const file of files) {
      const name = this.rules.feedOf(file)?.name;
      if (name === undefined) continue;
      if (!feeds.get(name)?.push(file)) feeds.set(name, [file]);
    }
    return feeds;
  }

  private async read(files: Iterable<string>, endedBefore?: number): Promise<FileUpdate[]> {
    const updates: FileUpdate[] = [];
    for (const file of files) {
      updates.push(await this.options.source.read(file, endedBefore));
      await yieldToEvents();
    }
    return updates;
  }

  private async update(name: string, files: string[]): Promise<void> {
    for (;;) {
      const change = await FeedChange.open(this.access, name);
      if (!change) return this.begin(name, files);
      change.update(await this.read(files));
      const { history } = change;
      history.options = this.rules.optionsOf(
        name,
        (history.waiting.at(-1) ?? history.lines.at(-1))?.file,
      );
      if (await change.commit()) return;
    }
  }

  /** Makes a feed of files with like names, once there are enough of them. */
  private async begin(name: string, files: string[]): Promise<void> {
    const { keyspace } = this.access;
    const statuses = await readStatuses(keyspace, files);
    const gone = statuses.filter(leftNothing).map(({ file }) => file);
    const added = statuses.filter((status) => !leftNothing(status)).map(({ file }) => file);
    const known = await rememberCandidates(keyspace, name, added, gone);
    const all = new Set([
      ...known.filter((file) => this.rules.feedOf(file)?.name === name),
      ...added,
    ]);
    if (all.size < MIN_NUMBERED_FILES) return;
    const history = newHistory(name, this.rules.optionsOf(name, files[0]), Date.now());
    const change = new FeedChange(this.access, history);
    change.update(await this.read(all));
    if (!(await change.commit())) await this.update(name, [...all]);
  }

  /** Reconciles every feed with the manifests and the status records. */
  async rebuildAll(): Promise<void> {
    const { keyspace } = this.access;
    const startedAt = Date.now();
    const files = new Set<string>();
    for (const state of STATES_WITHOUT_RESULTS) {
      for (const file of await listFiles(keyspace, { state })) files.add(file);
    }
    for await (const file of this.options.source.filesWithResults()) files.add(file);
    const names = [...this.rules.declared, ...(await listFeeds(keyspace))];
    for (const [name, own] of this.byFeed(files, names)) {
      while (!(await this.rebuild(name, own, startedAt)));
    }
  }

  /** Files that end after `startedAt` are news, and are left to the stream of changes. False to try again. */
  private async rebuild(name: string, files: string[], startedAt: number): Promise<boolean> {
    const { keyspace, folder } = this.access;
    const stored = await readStored(keyspace, name);
    const unsaved = stored?.unsaved ?? [];
    const records = [...(await folder.read(name)), ...unsaved];
    // The history that Redis has outlasts the results.
    const ids = stored?.history.lines.map(({ id }) => id) ?? [];
    const kept = [
      ...records.flatMap(({ entry }) => entry ?? []),
      ...(await readEntries(keyspace, name, ids)),
    ].filter(({ file }) => this.rules.feedOf(file)?.name === name);
    const all = [...new Set([...files, ...kept.map(({ file }) => file)])].sort();
    const since = records.find((record) => record.since)?.since;
    const history = newHistory(name, this.rules.optionsOf(name, all.at(-1)), since ?? startedAt);
    const change = new FeedChange(this.access, history, stored);
    if (!this.rules.declared.has(name) && all.length < MIN_NUMBERED_FILES) {
      await rememberCandidates(keyspace, name, all);
      return !stored || change.commit({ removes: true });
    }
    const updates = await this.read(files, startedAt);
    const entries = [...kept, ...updates.flatMap((update) => update.entries)];
    for (const { decision } of records) if (decision) change.decide(decision);
    if (entries.length === 0 && !since && history.options.expectEverySeconds) {
      change.unsaved.push({ since: startedAt });
    }
    change.restore(entries);
    change.update(updates.map((update) => ({ ...update, entries: [] })));
    // Of a feed that Redis still has, recipients have heard, so they hear what the rebuild changes.
    return change.commit({ isSilent: !stored });
  }
}

/** Runs until the returned function is called. */
export function followFeeds(
  client: QueueClient,
  options: FollowOptions,
): Promise<() => Promise<void>> {
  const given = feedRulesOf(options.settings);
  const rules = new FeedRules(given);
  return consume<Followed>(client, {
    key: POSITION_KEY,
    stream: CHANGES,
    batchSize: BATCH_SIZE,
    gathers: true,
    lockSeconds: options.settings.lockSeconds,
    log: options.log,
    async handle({ position, entries, hasGap, now }: Batch<Followed>, { lock }) {
      const follower = new Follower(client, lock, rules, options);
      // At the first start, after Redis was emptied, when the rules have changed, or when changes were lost.
      if (hasGap || JSON.stringify(position.rules) !== JSON.stringify(given)) {
        await follower.rebuildAll();
        return { cursor: hasGap ? `${now - 1}-0` : position.cursor, rules: given };
      }
      const changed = new Set([
        ...(position.again ?? []),
        ...entries.map(({ fields }) => fields.file),
      ]);
      const again = await follower.updateAll(changed, now);
      return { cursor: entries.at(-1)?.id ?? position.cursor, rules: given, again };
    },
  });
}
