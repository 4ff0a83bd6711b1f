// A feed in Redis. It is read, changed in memory, and written by one script, together with its events,
// only if nobody else has written it meanwhile. So each change and each event happens exactly once.
import { randomUUID } from 'node:crypto';
import type { AlertEvent, Feed } from '@csvmill/feeds';
import { REQUIRE_LOCK, script, type Keyspace, type Lock } from '@csvmill/queue';
import { digestOf, type CheckedEntry } from './entry.js';
import type { Ledger } from './ledger.js';

/** Each alert that opens or clears. `kept` is how far a recipient may fall behind; more takes more memory in Redis. */
export const ALERT_EVENTS = { name: 'feed-events', kept: 10_000 };
/** The position of the consumer that follows the files, and the name of its lock. */
export const POSITION_KEY = 'feeds-position';

/** All of a feed's keys begin with this, after the prefix. */
export function stemOf(name: string): string {
  return `feed:${digestOf(name)}`;
}

export interface StoredLedger {
  ledger: Ledger;
  revision: string;
}

export async function readLedger(
  { redis, prefix }: Keyspace,
  name: string,
): Promise<StoredLedger | undefined> {
  const [json, revision] = await redis.hmget(
    `${prefix}:${stemOf(name)}:state`,
    'ledger',
    'revision',
  );
  return json && revision ? { ledger: JSON.parse(json) as Ledger, revision } : undefined;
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

export interface FeedWrite {
  name: string;
  /** That which was read; absent for a new feed. */
  revision?: string;
  /** Of the consumer, if the change is its own. */
  lock?: Lock;
  /** Without these, the feed is deleted. */
  state?: { ledger: Ledger; feed: Feed };
  /** When the feed has to be looked at again, though no file changes. */
  dueAt?: number;
  entries: Map<string, CheckedEntry>;
  droppedIds: string[];
  events: AlertEvent[];
}

/** Input: a `FeedWrite`, its values as JSON. Output: 0 if the revision is no longer the current one. */
const write = script<{ stem: string } & Record<string, unknown>, 0 | 1>(
  {
    lock: `lock:${POSITION_KEY}`,
    feeds: 'feeds',
    events: ALERT_EVENTS.name,
    state: ({ stem }) => `${stem}:state`,
    entries: ({ stem }) => `${stem}:entries`,
  },
  `${REQUIRE_LOCK}
local revision = call('HGET', state, 'revision')
if revision == args.next then return 1 end
if revision ~= (args.revision or false) then return 0 end
if args.ledger then
  call('HSET', state, 'revision', args.next, 'ledger', args.ledger, 'feed', args.feed)
  for _, id in ipairs(args.droppedIds) do call('HDEL', entries, id) end
  for _, entry in ipairs(args.entries) do call('HSET', entries, entry[1], entry[2]) end
  call('ZADD', feeds, args.dueAt or '+inf', args.name)
else
  call('DEL', state, entries)
  call('ZREM', feeds, args.name)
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
    ledger: state && JSON.stringify(state.ledger),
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
