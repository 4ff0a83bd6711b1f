// Keeps the feeds in step with the files, beside a worker's jobs and never within one.
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { CHANGES, consume, listFiles, messageOf, readStatuses } from '@csvmill/queue';
import type { Batch, FileStatus, Lock, Log, QueueClient, RecordStorage } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';
import { MIN_NUMBERED_FILES, rememberCandidates } from './candidates.js';
import { FeedChange, type ChangeAccess, type Sighting } from './feed-change.js';
import { FeedFolder } from './feed-folder.js';
import { FeedRules, feedRulesOf } from './feed-rules.js';
import { listFeeds, POSITION_KEY, readLedger } from './feed-store.js';
import { newLedger } from './ledger.js';

/** Keeps each script short. */
const BATCH_SIZE = 2000;
/** The states of files that belong to a feed though they may have no results. */
const STATES_WITHOUT_RESULTS = ['waiting', 'queued', 'running', 'failed'] as const;

/** What the results and the inbox say. */
export interface FeedSource {
  filesWithResults(): AsyncIterable<string>;
  /** With `endedBefore`, results made since then count as not there yet. */
  sight(file: string, endedBefore?: number): Promise<Sighting>;
}

/** Stored with the position. */
export interface Followed {
  /** Those by which the stored feeds were made. Without them, the feeds are rebuilt. */
  rules: ReturnType<typeof feedRulesOf>;
  /** Files whose feed could not be updated. */
  again: string[];
}

interface FollowOptions {
  settings: Settings;
  out: RecordStorage;
  source: FeedSource;
  log: Log;
}

const leftNothing = ({ state, results }: FileStatus): boolean => state === 'removed' && !results;

class Follower {
  private readonly access: Required<ChangeAccess>;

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

  private async sight(files: Iterable<string>, endedBefore?: number): Promise<Sighting[]> {
    const sightings: Sighting[] = [];
    for (const file of files) {
      sightings.push(await this.options.source.sight(file, endedBefore));
      await yieldToEvents();
    }
    return sightings;
  }

  private async update(name: string, files: string[]): Promise<void> {
    for (;;) {
      const change = await FeedChange.open(this.access, name);
      if (!change) return this.begin(name, files);
      await change.see(await this.sight(files));
      const { ledger } = change;
      ledger.options = this.rules.optionsOf(
        name,
        (ledger.held.at(-1) ?? ledger.lines.at(-1))?.file,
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
    const ledger = newLedger(name, this.rules.optionsOf(name, files[0]), Date.now());
    const change = new FeedChange(this.access, ledger);
    await change.see(await this.sight(all));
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

  /** Files that end after `startedAt` are news, and are left to their notes. False to try again. */
  private async rebuild(name: string, files: string[], startedAt: number): Promise<boolean> {
    const { keyspace, folder } = this.access;
    const stored = await readLedger(keyspace, name);
    const unsaved = stored?.ledger.unsaved ?? [];
    const records = [...(await folder.read(name)), ...unsaved];
    const kept = records
      .flatMap(({ entry }) => entry ?? [])
      .filter(({ file }) => this.rules.feedOf(file)?.name === name);
    const all = [...new Set([...files, ...kept.map(({ file }) => file)])].sort();
    const since = records.find((record) => record.since)?.since;
    const ledger = newLedger(name, this.rules.optionsOf(name, all.at(-1)), since ?? startedAt);
    const change = new FeedChange(this.access, ledger, stored);
    if (!this.rules.declared.has(name) && all.length < MIN_NUMBERED_FILES) {
      await rememberCandidates(keyspace, name, all);
      return !stored || change.remove();
    }
    const sightings = await this.sight(files, startedAt);
    const entries = [...kept, ...sightings.flatMap((sighting) => sighting.entries)];
    ledger.decisions = records.flatMap(({ decision }) => decision ?? []);
    ledger.unsaved = unsaved;
    ledger.late = stored?.ledger.late;
    if (entries.length === 0 && !since && ledger.options.expectEverySeconds) {
      ledger.unsaved.push({ since: startedAt });
    }
    change.restore(entries);
    await change.see(sightings.map((sighting) => ({ ...sighting, entries: [] })));
    // Of a feed that Redis still has, people have been told, so they are told what the new rules change.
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
