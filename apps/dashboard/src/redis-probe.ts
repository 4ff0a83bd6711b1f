// Commands wait while Redis is away or refuses them, so a request first asks how it is.
import { readRefusal, within, type QueueClient } from '@csvmill/queue';
import { HttpError } from './http-error.js';

/** A judgement: shorter reports a busy Redis as down, longer makes every request hang. */
const PROBE_TIMEOUT_SECONDS = 2;

/** Gives undefined while Redis is down. `refusal` says why it takes no writes. */
export type RedisProbe = () => Promise<{ refusal?: string } | undefined>;

/** All callers share one request, so that none pile up behind a frozen server. */
export function probeOf(client: QueueClient): RedisProbe {
  let asking: ReturnType<RedisProbe> | undefined;
  return async () => {
    if (client.redis.status !== 'ready') return undefined;
    const answer = (asking ??= readRefusal(client)
      .then(
        (refusal) => ({ refusal }),
        () => undefined,
      )
      .finally(() => (asking = undefined)));
    return (await within(PROBE_TIMEOUT_SECONDS, answer)) ? answer : undefined;
  };
}

export async function requireRedis(probe: RedisProbe, writes: boolean): Promise<void> {
  const state = await probe();
  if (!state) throw new HttpError(503, 'redis-down', 'Redis is down.');
  if (writes && state.refusal) throw new HttpError(503, 'redis-refuses-writes', state.refusal);
}
