// A feed in Redis. It is read, changed in memory, and written by one script, together with its events,
// only if nobody else has written it meanwhile. So each change and each event happens exactly once.
import { randomUUID } from 'node:crypto';
import { digestOf, type Changed, type CheckedEntry, type History } from '@csvmill/feeds';
import { REQUIRE_LOCK, script, type Keyspace, type Lock } from '@csvmill/queue';
import { fromFormat1 } from './format-1.js';
import type { FeedRecord } from './record.js';

/** Each alert that opens or clears. `kept` is how far a recipient may fall behind; more takes more memory in Redis. */
export const ALERT_EVENTS = { name: 'feed-events', kept: 10_000 };
/** The position of the consumer that follows the files, and the name of its lock. */
export const POSITION_KEY = 'feeds-position';
/** The feeds whose datasets lag, by the time at which their next merge is due. */
export const UNMERGED_FEEDS = 'unmerged';

/** All of a feed's keys begin with this, after the prefix. */
export function stemOf(name: string): string {
  return `feed:${digestOf(name)}`;
}

export interface StoredFeed {
  history: History;
  /** What is yet to be written to the disk. */
  unsaved: FeedRecord[];
  revision: string;
}

export async function readStored(
  { redis, prefix }: Keyspace,
  name: string,
): Promise<StoredFeed | undefined> {
  const key = `${prefix}:${stemOf(name)}:state`;
  const [json, revision, format1] = await redis.hmget(key, 'history', 'revision', 'ledger');
  if (!revision) return undefined;
  if (format1) return { ...fromFormat1(format1), revision };
  return { ...(JSON.parse(json ?? '') as StoredFeed), revision };
}

/** Those of the entries that are still there. */
export async function readEntries(
  { redis, prefix }: Keyspace,
  name: string,
  ids: string[],
): Promise<CheckedEntry[]> {
  if (ids.length === 0) return [];
  const texts = await redis.hmget(`${prefix}:${stemOf(name)}:entries`, ids);
  return texts.flatMap((json) => (json ? (JSON.parse(json) as CheckedEntry) : []));
}

export interface FeedWrite extends Pick<Changed, 'dueAt' | 'entries' | 'events'> {
  name: string;
  /** That which was read; absent for a new feed. */
  revision?: string;
  /** Of the consumer, if the change is its own. */
  lock?: Lock;
  /** Without these, the feed is deleted. */
  state?: Pick<StoredFeed, 'history' | 'unsaved'> & Pick<Changed, 'feed'>;
  droppedIds: string[];
  /** The files that its dataset has to look at again. Absent if it gets no dataset. */
  unmerged?: string[];
}

/** Input: a `FeedWrite`, its values as JSON. Output: 0 if the revision is no longer the current one. */
const write = script<{ stem: string } & Record<string, unknown>, 0 | 1>(
  {
    lock: `lock:${POSITION_KEY}`,
    feeds: 'feeds',
    events: ALERT_EVENTS.name,
    state: ({ stem }) => `${stem}:state`,
    entries: ({ stem }) => `${stem}:entries`,
    unmergedFeeds: UNMERGED_FEEDS,
    unmerged: ({ stem }) => `${stem}:unmerged`,
    dataset: ({ stem }) => `${stem}:dataset`,
  },
  `${REQUIRE_LOCK}
local revision = call('HGET', state, 'revision')
if revision == args.next then return 1 end
if revision ~= (args.revision or false) then return 0 end
if args.history then
  call('DEL', state)
  call('HSET', state, 'revision', args.next, 'history', args.history, 'feed', args.feed)
  for _, id in ipairs(args.droppedIds) do call('HDEL', entries, id) end
  for _, entry in ipairs(args.entries) do call('HSET', entries, entry[1], entry[2]) end
  call('ZADD', feeds, args.dueAt or '+inf', args.name)
else
  call('DEL', state, entries)
  call('ZREM', feeds, args.name)
end
if not args.unmerged then
  call('DEL', unmerged, dataset)
  call('ZREM', unmergedFeeds, args.name)
elseif #args.unmerged > 0 then
  for _, file in ipairs(args.unmerged) do call('HSET', unmerged, file, args.next) end
  call('ZADD', unmergedFeeds, 'NX', now(), args.name)
end
for _, event in ipairs(args.events) do
  call('XADD', events, 'MAXLEN', '~', ${ALERT_EVENTS.kept}, '*', 'event', event)
end
return 1
`,
);

/** False if another has written the feed since it was read. */
export async function writeFeed(keyspace: Keyspace, change: FeedWrite): Promise<boolean> {
  const { state, entries, events, ...rest } = change;
  const written = await write(keyspace, {
    ...rest,
    stem: stemOf(change.name),
    next: randomUUID(),
    history: state && JSON.stringify({ history: state.history, unsaved: state.unsaved }),
    feed: state && JSON.stringify(state.feed),
    entries: [...entries].map(([id, entry]) => [id, JSON.stringify(entry)]),
    events: events.map((event) => JSON.stringify(event)),
  });
  return written === 1;
}

/** All feeds, or those that have to be looked at by this time. */
export function listFeeds({ redis, prefix }: Keyspace, dueBy?: number): Promise<string[]> {
  return redis.zrangebyscore(`${prefix}:feeds`, '-inf', dueBy ?? '+inf');
}
