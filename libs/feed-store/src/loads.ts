// How far each dataset's table in PostgreSQL has got, for the dashboard and for pacing. No load depends on it.
import type { Feed, FeedDataset, FeedTable } from '@csvmill/feeds';
import { script, type Keyspace } from '@csvmill/queue';
import { listFeeds, stemOf } from './in-redis.js';
import { readDatasetState, type DatasetState } from './unmerged.js';

/** Workers that have a database renew it long before. So a table that nobody loads any more is soon not shown. */
const KEPT_SECONDS = 600;

export interface LoadState extends Omit<FeedTable, 'name'> {
  /** Of the dataset, when the table was last equal to it. */
  revision?: string;
  /** When the table is looked at again, unless the dataset changes first. */
  dueAt: number;
}

export interface FeedLoad {
  feed: string;
  dataset: FeedDataset;
  state?: LoadState;
}

/** Input: the feeds that have a dataset. Output: their states as JSON. Those of other feeds are deleted. */
const renew = script<{ feeds: string[] }, (string | null)[]>(
  { loads: 'loads' },
  `
local states, isListed = {}, {}
for at, feed in ipairs(args.feeds) do
  states[at], isListed[feed] = call('HGET', loads, feed), true
end
for _, feed in ipairs(call('HKEYS', loads)) do
  if not isListed[feed] then call('HDEL', loads, feed) end
end
call('EXPIRE', loads, ${KEPT_SECONDS})
return states
`,
);

const parse = (json: string | null): LoadState | undefined =>
  json ? (JSON.parse(json) as LoadState) : undefined;

export async function readLoadState(
  { redis, prefix }: Keyspace,
  feed: string,
): Promise<LoadState | undefined> {
  return parse(await redis.hget(`${prefix}:loads`, stemOf(feed)));
}

/** For a worker that has a database: each feed that has a dataset. */
export async function readLoads(keyspace: Keyspace): Promise<FeedLoad[]> {
  const all = await Promise.all(
    (await listFeeds(keyspace)).map(async (feed) => {
      const { dataset } = await readDatasetState(keyspace, feed);
      return dataset ? [{ feed, dataset }] : [];
    }),
  );
  const loads = all.flat();
  const states = await renew(keyspace, { feeds: loads.map(({ feed }) => stemOf(feed)) });
  return loads.map((load, at) => ({ ...load, state: parse(states[at]) }));
}

export async function saveLoadState(
  { redis, prefix }: Keyspace,
  feed: string,
  state: LoadState,
): Promise<void> {
  await redis.hset(`${prefix}:loads`, stemOf(feed), JSON.stringify(state));
}

/** A change of the dataset shows as lag at once, before any worker has seen it. */
export function tableOf({ dataset }: DatasetState, state?: LoadState): Pick<Feed, 'database'> {
  if (!dataset || !state) return {};
  const { revision, loadedAt, problem } = state;
  const behindSince =
    revision === dataset.revision ? null : (state.behindSince ?? dataset.changedAt);
  return { database: { name: dataset.name, behindSince, loadedAt, problem } };
}
