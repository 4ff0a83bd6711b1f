import { script, type Keyspace } from '../script.js';
import { parseRecord, STATES, type FileStatus, type State } from './record.js';

/** Records read at once: few round trips, and no long wait for other commands. */
const BATCH = 500;

export async function readStatus(
  keyspace: Keyspace,
  file: string,
): Promise<FileStatus | undefined> {
  return (await readStatusAndIdentity(keyspace, file)).status;
}

/** With the identity of the version that was last queued. */
export async function readStatusAndIdentity(
  { redis, prefix }: Keyspace,
  file: string,
): Promise<{ status?: FileStatus; identity?: string }> {
  const fields = await redis.hgetall(`${prefix}:file:${file}`);
  return fields.state ? { status: parseRecord(file, fields), identity: fields.identity } : {};
}

/** The records of those files that have one. */
export async function readStatuses(keyspace: Keyspace, files: string[]): Promise<FileStatus[]> {
  const records: (FileStatus | undefined)[] = [];
  for (let start = 0; start < files.length; start += BATCH) {
    const batch = files.slice(start, start + BATCH);
    records.push(...(await Promise.all(batch.map((file) => readStatus(keyspace, file)))));
  }
  return records.filter((record) => record !== undefined);
}

export interface Page {
  state?: State;
  offset?: number;
  limit?: number;
}

/** File names: all of them in order of name, or those in one state, latest to enter it first. */
export function listFiles({ redis, prefix }: Keyspace, page: Page = {}): Promise<string[]> {
  const { state, offset = 0, limit } = page;
  const last = limit === undefined ? -1 : offset + limit - 1;
  if (state) return redis.zrevrange(`${prefix}:files:${state}`, offset, last);
  return redis.zrange(`${prefix}:names`, offset, `${last}`);
}

/** Input: none. Output: the files in each state, and the oldest queued file's wait in milliseconds. */
const countStates = script<object, [counts: number[], oldest: number]>(
  { queued: 'files:queued' },
  `
local counts = {}
for i, files in ipairs(listed) do counts[i] = call('ZCARD', files) end
local oldest = call('ZRANGE', queued, 0, 0, 'WITHSCORES')[2]
return { counts, oldest and now() - oldest or 0 }
`,
  () => STATES.map((state) => `files:${state}`),
);

export interface Backlog {
  counts: Record<State, number>;
  /** How long the oldest `queued` file has waited for a worker; 0 if there is none. */
  oldestQueuedSeconds: number;
}

export async function readBacklog(keyspace: Keyspace): Promise<Backlog> {
  const [counts, oldest] = await countStates(keyspace, {});
  const byState = Object.fromEntries(STATES.map((state, i) => [state, counts[i]]));
  return { counts: byState as Backlog['counts'], oldestQueuedSeconds: oldest / 1000 };
}

/** How many of the files that are `done` have a column that drifted. */
export function countDrifted({ redis, prefix }: Keyspace): Promise<number> {
  return redis.scard(`${prefix}:drifted`);
}
