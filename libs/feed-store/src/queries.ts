import type { CheckedDelivery, Feed } from '@csvmill/feeds';
import type { Keyspace } from '@csvmill/queue';
import { FeedRules } from './feed-rules.js';
import { listFeeds, POSITION_KEY, readEntries, readLedger, stemOf } from './feed-store.js';
import type { Followed } from './follow-feeds.js';
import { isDelivery } from './ledger.js';

export async function readFeed(
  { redis, prefix }: Keyspace,
  name: string,
): Promise<Feed | undefined> {
  const json = await redis.hget(`${prefix}:${stemOf(name)}:state`, 'feed');
  return json ? (JSON.parse(json) as Feed) : undefined;
}

/** In order of name. */
export async function readFeeds(keyspace: Keyspace): Promise<Feed[]> {
  const names = (await listFeeds(keyspace)).sort();
  const feeds = await Promise.all(names.map((name) => readFeed(keyspace, name)));
  return feeds.filter((feed) => feed !== undefined);
}

/**
 * The last `limit` of the kept deliveries that arrived before the time `before`, oldest first. Those that arrived in the
 * same millisecond as the oldest come too, so that its time serves as `before` for the next page.
 */
export async function readDeliveries(
  keyspace: Keyspace,
  name: string,
  { limit, before = Infinity }: { limit: number; before?: number },
): Promise<CheckedDelivery[]> {
  const lines = (await readLedger(keyspace, name))?.ledger.lines ?? [];
  const earlier = lines.filter((line) => isDelivery(line) && line.arrivedAt < before);
  const from = earlier.at(Math.max(0, earlier.length - limit))?.arrivedAt ?? Infinity;
  const ids = earlier.filter(({ arrivedAt }) => arrivedAt >= from).map(({ id }) => id);
  const entries = await readEntries(keyspace, name, ids);
  return entries.flatMap(({ delivery, verdict }) =>
    delivery && verdict ? { ...delivery, ...verdict } : [],
  );
}

/** The name of a file's feed, and a pattern as in `.gitignore` that matches the feed's files. */
export async function readFeedOfFile(
  keyspace: Keyspace,
  file: string,
): Promise<{ name: string; pattern: string } | undefined> {
  const json = await keyspace.redis.get(`${keyspace.prefix}:${POSITION_KEY}`);
  const { rules = [] } = JSON.parse(json ?? '{}') as Partial<Followed>;
  const feed = new FeedRules(rules).feedOf(file);
  return feed && (await readFeed(keyspace, feed.name)) ? feed : undefined;
}
