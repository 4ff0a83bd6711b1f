import { ENDINGS, type Keyspace } from '@csvmill/queue';

/** The runs that ended after the one with the given id, oldest first. */
export async function readEndings({ redis, prefix }: Keyspace, after = '0-0') {
  const entries = await redis.xrange(`${prefix}:${ENDINGS.name}`, `(${after}`, '+');
  return entries.map(([id, [, file, , state]]) => ({ id, file, state }));
}
