import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';

/** A connection, and the prefix of all keys. */
export interface Keyspace {
  redis: Redis;
  prefix: string;
}

const PRELUDE = `
local call, prefix, args = redis.call, KEYS[1] .. ':', cjson.decode(ARGV[1])
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
`;

/**
 * An atomic Lua script. It sees its input as `args`, and as `now` the time in milliseconds on Redis's
 * clock, the only one that all hosts share.
 */
export function script<Input extends object, Output>(
  body: string,
): (keyspace: Keyspace, input: Input) => Promise<Output> {
  const source = PRELUDE + body;
  const digest = createHash('sha1').update(source).digest('hex');
  return async ({ redis, prefix }, input) => {
    const json = JSON.stringify(input);
    try {
      return (await redis.evalsha(digest, 1, prefix, json)) as Output;
    } catch (error) {
      if (!(error as Error).message.startsWith('NOSCRIPT')) throw error;
      return (await redis.eval(source, 1, prefix, json)) as Output;
    }
  };
}
