import { script, type Keyspace } from './script.js';

export interface Lock {
  name: string;
  owner: string;
  seconds: number;
}

/** Input: a lock; 0 seconds releases it. Output: 0 if another owner holds it, else 1. */
const hold = script<Lock, 0 | 1>(
  { key: ({ name }) => `lock:${name}` },
  `
if (call('GET', key) or args.owner) ~= args.owner then return 0 end
if args.seconds == 0 then call('DEL', key)
else call('SET', key, args.owner, 'PX', math.ceil(args.seconds * 1000)) end
return 1
`,
);

/** Lua: ends the script with an error if `args.lock` is given and its owner no longer holds the key `lock`. */
export const REQUIRE_LOCK = `
if args.lock and call('GET', lock) ~= args.lock.owner then
  return redis.error_reply('Another worker has taken over, or Redis was emptied')
end
`;

/** Input: a lock. It never takes a lapsed one again, so work that began before Redis was emptied fails. */
export const extendLock = script<Lock, undefined>(
  { key: ({ name }) => `lock:${name}` },
  `
if call('GET', key) == args.owner then call('PEXPIRE', key, math.ceil(args.seconds * 1000)) end
`,
);

/** Takes a lock, or extends it for its owner. It lapses by itself if the owner dies. */
export async function holdLock(keyspace: Keyspace, lock: Lock): Promise<boolean> {
  return (await hold(keyspace, lock)) === 1;
}

export async function releaseLock(keyspace: Keyspace, lock: Lock): Promise<void> {
  await hold(keyspace, { ...lock, seconds: 0 });
}
