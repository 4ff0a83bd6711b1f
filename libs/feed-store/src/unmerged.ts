// What a feed's dataset has yet to take in, and what the feed shows of its dataset.
import type { Feed } from '@csvmill/feeds';
import { script, type Keyspace } from '@csvmill/queue';
import { stemOf, UNMERGED_FEEDS } from './in-redis.js';
import { reportedKeyOf } from './unreported.js';

export type DatasetState = Pick<Feed, 'dataset' | 'datasetProblem'>;

/** The feeds whose next merge is due. */
export const listUnmergedFeeds = script<object, string[]>(
  { feeds: UNMERGED_FEEDS },
  `return call('ZRANGEBYSCORE', feeds, '-inf', now())`,
);

/** Input: a feed's name. Output: each file that has changed since it was merged, and a mark that its next change replaces. */
export const readUnmerged = script<{ name: string }, [file: string, mark: string][]>(
  { files: ({ name }) => `${stemOf(name)}:unmerged` },
  `
local flat, pairs = call('HGETALL', files), {}
for at = 1, #flat, 2 do pairs[#pairs + 1] = { flat[at], flat[at + 1] } end
return pairs
`,
);

export async function readDatasetState(
  { redis, prefix }: Keyspace,
  name: string,
): Promise<DatasetState> {
  const keys = [`${stemOf(name)}:dataset`, reportedKeyOf(name)];
  const [json, reportedAt] = await redis.mget(keys.map((key) => `${prefix}:${key}`));
  const state = JSON.parse(json ?? '{}') as DatasetState;
  if (state.dataset) state.dataset.reportedAt = reportedAt ? Number(reportedAt) : undefined;
  return state;
}

export interface MergeEnd {
  name: string;
  /** Files with their marks. One that has changed again meanwhile stays unmerged. */
  merged: [file: string, mark: string][];
  /** Further files that the dataset needs. */
  needed?: string[];
  state: DatasetState;
  /** Before the next merge, if files are left. */
  pauseMilliseconds: number;
}

/** Input: a `MergeEnd`, its state as JSON. */
const end = script<Omit<MergeEnd, 'state'> & { json: string }, undefined>(
  {
    feeds: UNMERGED_FEEDS,
    files: ({ name }) => `${stemOf(name)}:unmerged`,
    dataset: ({ name }) => `${stemOf(name)}:dataset`,
  },
  `
for _, one in ipairs(args.merged) do
  if call('HGET', files, one[1]) == one[2] then call('HDEL', files, one[1]) end
end
for _, file in ipairs(args.needed or {}) do call('HSETNX', files, file, 'needed') end
call('SET', dataset, args.json)
if call('EXISTS', files) == 0 then call('ZREM', feeds, args.name)
else call('ZADD', feeds, now() + args.pauseMilliseconds, args.name) end
`,
);

export function endMerge(keyspace: Keyspace, { state, ...rest }: MergeEnd): Promise<void> {
  return end(keyspace, { ...rest, json: JSON.stringify(state) });
}
