import { entryIdOf, FeedRules, heldIdsOf, isDelivery } from '@csvmill/feeds';
import type { CheckedDelivery, Feed, FeedRule, History } from '@csvmill/feeds';
import type { Keyspace } from '@csvmill/queue';
import type { Followed } from './follow-feeds.js';
import { listFeeds, POSITION_KEY, readEntries, readStored, stemOf } from './in-redis.js';
import { readLoadState, tableOf } from './loads.js';
import { readDatasetState } from './unmerged.js';

export async function readFeed(keyspace: Keyspace, name: string): Promise<Feed | undefined> {
  const [json, { dataset, datasetProblem }, load] = await Promise.all([
    keyspace.redis.hget(`${keyspace.prefix}:${stemOf(name)}:state`, 'feed'),
    readDatasetState(keyspace, name),
    readLoadState(keyspace, name),
  ]);
  return json
    ? { ...(JSON.parse(json) as Feed), dataset, datasetProblem, ...tableOf({ dataset }, load) }
    : undefined;
}

export async function readHistory(keyspace: Keyspace, name: string): Promise<History | undefined> {
  return (await readStored(keyspace, name))?.history;
}

/** In order of name. */
export async function readFeeds(keyspace: Keyspace): Promise<Feed[]> {
  const names = (await listFeeds(keyspace)).sort();
  const feeds = await Promise.all(names.map((name) => readFeed(keyspace, name)));
  return feeds.filter((feed) => feed !== undefined);
}

/**
 * The last `limit` of the kept deliveries, in the feed's order. `before` is the arrival of the first one on the page after
 * this, so a page reaches back over all that arrived in the same millisecond. Any other time selects by arrival.
 */
export async function readDeliveries(
  keyspace: Keyspace,
  name: string,
  { limit, before = Infinity }: { limit: number; before?: number },
): Promise<CheckedDelivery[]> {
  const history = await readHistory(keyspace, name);
  const all = history?.lines.filter(isDelivery) ?? [];
  const heldIds = new Set(history && heldIdsOf(history));
  const end = all.findIndex(({ arrivedAt }) => arrivedAt === before);
  const earlier = end < 0 ? all.filter(({ arrivedAt }) => arrivedAt < before) : all.slice(0, end);
  const from = earlier.at(Math.max(0, earlier.length - limit))?.arrivedAt;
  const page = earlier.slice(earlier.findIndex(({ arrivedAt }) => arrivedAt === from));
  const times = new Map(page.map(({ id, time }) => [id, time]));
  return (await readEntries(keyspace, name, [...times.keys()])).flatMap((entry) => {
    const { delivery, verdict } = entry;
    const id = entryIdOf(entry);
    const held = heldIds.has(id) || undefined;
    if (!delivery || !verdict) return [];
    delete delivery.detail;
    return { ...delivery, ...verdict, time: times.get(id), held };
  });
}

/** Those by which the workers have made the feeds. Undefined if they have yet to. */
export async function readFeedRules({ redis, prefix }: Keyspace): Promise<FeedRule[] | undefined> {
  const json = await redis.get(`${prefix}:${POSITION_KEY}`);
  return (JSON.parse(json ?? '{}') as Partial<Followed>).rules;
}

/** The name of a file's feed, and a pattern as in `.gitignore` that matches the feed's files. */
export async function readFeedOfFile(
  keyspace: Keyspace,
  file: string,
): Promise<{ name: string; pattern: string } | undefined> {
  const feed = new FeedRules((await readFeedRules(keyspace)) ?? []).feedOf(file);
  return feed && (await readFeed(keyspace, feed.name)) ? feed : undefined;
}
