import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { CorrectionsInForce, Shaping } from '@csvmill/settings';
import type { Log } from './log.js';
import { repeat, within } from './repeat.js';
import { script, type Keyspace } from './script.js';

/** Often enough for the dashboard to show which workers are busy, at one script call each. */
const BEAT_SECONDS = 2;
/** Five missed beats, so that a busy process is not taken for a dead one. */
const LIFE_MILLISECONDS = 10_000;

/** What a worker makes results with: a version of csvmill, and its settings. */
export interface WorkerConfig {
  version: string;
  settings: Shaping;
  /** As of its last beat, for commands that cannot reach the results folder. */
  corrections?: CorrectionsInForce;
}

/** A live watcher or worker. */
export interface Member {
  id: string;
  role: 'watcher' | 'worker';
  host: string;
  pid: number;
  startedAt: number;
  /** Of a worker: its stages, how many jobs it can run at once, and how many it is running. */
  stages?: string[];
  concurrency?: number;
  busy?: number;
  config?: WorkerConfig;
}

/** In Redis, a member's `config` has this name, which workers of every release write and read. */
const STORED_CONFIG = 'cookbook';
type StoredMember = Member & { [STORED_CONFIG]?: WorkerConfig };

const KEYS = { members: 'members', beats: 'beats' };

/** Input: a member's id and JSON. Output: 1 if Redis did not have this member. Forgets the dead. */
const beat = script<{ id: string; member: string }, 0 | 1>(
  KEYS,
  `
for _, id in ipairs(call('ZRANGEBYSCORE', beats, 0, now() - ${LIFE_MILLISECONDS})) do
  call('ZREM', beats, id)
  call('HDEL', members, id)
end
call('ZADD', beats, now(), args.id)
return call('HSET', members, args.id, args.member)
`,
);

/** Input: none. Output: the JSON of each live member. It works while Redis refuses writes. */
const list = script<object, string[]>(
  KEYS,
  `
local live = {}
for _, id in ipairs(call('ZRANGEBYSCORE', beats, now() - ${LIFE_MILLISECONDS} + 1, '+inf')) do
  live[#live + 1] = call('HGET', members, id) or nil
end
return live
`,
);

export async function readMembers(keyspace: Keyspace): Promise<Member[]> {
  const members = (await list(keyspace, {})).map((json) => {
    const { [STORED_CONFIG]: config, ...member } = JSON.parse(json) as StoredMember;
    return { ...member, config };
  });
  return members.sort((a, b) => a.startedAt - b.startedAt);
}

export interface HeartbeatOptions {
  log: Log;
  describe: () => Pick<Member, 'role' | 'stages' | 'concurrency' | 'busy' | 'config'>;
  /** Redis no longer knew this member: it was emptied, or one of the two was away. */
  onForgotten?: () => void;
}

/** Says that this process is alive, until the returned function is called. */
export async function startHeartbeat(
  keyspace: Keyspace,
  { log, describe, onForgotten }: HeartbeatOptions,
): Promise<() => Promise<void>> {
  const self = { id: randomUUID(), host: hostname(), pid: process.pid, startedAt: Date.now() };
  const send = (): Promise<number> => {
    const { config, ...rest } = describe();
    const member: StoredMember = { ...self, ...rest, [STORED_CONFIG]: config };
    return beat(keyspace, { id: self.id, member: JSON.stringify(member) });
  };
  await send();
  const beating = repeat(BEAT_SECONDS, log, async () => {
    if ((await send()) === 1) onForgotten?.();
  });
  return async () => {
    beating.stop();
    await within(0.5, keyspace.redis.hdel(`${keyspace.prefix}:members`, self.id));
  };
}
