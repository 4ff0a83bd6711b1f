// The sessions that were signed out, kept in Redis until they would have expired. While Redis is
// down no session can be checked, so none is honoured.
import { createHash } from 'node:crypto';
import type { QueueClient } from '@csvmill/queue';
import { requireRedis, type RedisProbe } from '../redis-probe.js';
import { SESSION_SECONDS } from './keyring.js';

export class SignOuts {
  constructor(
    private readonly client: QueueClient,
    private readonly probeRedis: RedisProbe,
  ) {}

  async add(session: string): Promise<void> {
    await requireRedis(this.probeRedis, true);
    await this.client.redis.set(this.keyOf(session), '', 'EX', SESSION_SECONDS);
  }

  async has(session: string): Promise<boolean> {
    await requireRedis(this.probeRedis, false);
    return (await this.client.redis.exists(this.keyOf(session))) === 1;
  }

  private keyOf(session: string): string {
    return `${this.client.prefix}:signed-out:${createHash('sha256').update(session).digest('hex')}`;
  }
}
