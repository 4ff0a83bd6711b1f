// What a feed's dataset has yet to take in, and what the feed shows of its dataset.
import type { Feed } from '@csvmill/feeds';
import { script, type Keyspace } from '@csvmill/queue';
import { stemOf, UNMERGED_FEEDS } from './in-redis.js';
import { reportedKeyOf } from './unreported.js';

export interface DatasetState extends Pick<Feed, 'dataset' | 'datasetProblem'> {
  /** The files whose rows could not be read when they were last merged. */
  unread?: string[];
}

/** The feeds whose next merge is due. */
export const listUnmergedFeeds = script<object, string[]>(
  { feeds: UNMERGED_FEEDS },
  `return call('ZRANGEBYSCORE', feeds, '-inf', now())`,
);

const KEYS = {
  feeds: UNMERGED_FEEDS,
  files: ({ name }: { name: string }) => `${stemOf(name)}:unmerged`,
  dataset: ({ name }: { name: string }) => `${stemOf(name)}:dataset`,
  merging: ({ name }: { name: string }) => `${stemOf(name)}:merging`,
};

/**
 * Input: a feed's name, and an id for this merge. Output: each file that has changed since it was merged, and a mark that
 * its next change replaces.
 */
export const beginMerge = script<{ name: string; id: string }, [file: string, mark: string][]>(
  KEYS,
  `
call('SET', merging, args.id)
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
  id: string;
  /** Files with their marks. One that has changed again meanwhile stays unmerged. */
  merged: [file: string, mark: string][];
  /** Files that need a further merge. */
  needed: string[];
  state: DatasetState;
  /** Before the next merge, if files are left. */
  pauseMilliseconds: number;
}

/**
 * Input: a `MergeEnd`, its state as JSON. A merge that another has overtaken, as after a worker was frozen, may have
 * written what is no longer true. Its files are then merged once more.
 */
const end = script<Omit<MergeEnd, 'state'> & { json: string }, undefined>(
  KEYS,
  `
if call('GET', merging) == args.id then
  call('DEL', merging)
  call('SET', dataset, args.json)
  for _, one in ipairs(args.merged) do
    if call('HGET', files, one[1]) == one[2] then call('HDEL', files, one[1]) end
  end
else
  for _, one in ipairs(args.merged) do call('HSET', files, one[1], args.id) end
end
for _, file in ipairs(args.needed) do call('HSET', files, file, args.id) end
if call('EXISTS', files) == 0 then call('ZREM', feeds, args.name)
else call('ZADD', feeds, now() + args.pauseMilliseconds, args.name) end
`,
);

export function endMerge(keyspace: Keyspace, { state, ...rest }: MergeEnd): Promise<void> {
  return end(keyspace, { ...rest, json: JSON.stringify(state) });
}
