import { UsageError } from '@csvmill/settings';
import type { Redis, RedisOptions } from 'ioredis';
import { Connection } from './connection.js';
import { messageOf, type Log } from './log.js';
import { within } from './repeat.js';

const CONNECT_SECONDS = 3;

/** While Redis is away, commands wait for it; all of ours may safely be sent twice. */
const OPTIONS = {
  lazyConnect: false,
  replyMapping: 'legacy',
  maxRetriesPerRequest: null,
  enableOfflineQueue: true,
  disconnectTimeout: 100,
  // A host that vanishes closes no socket, and after a failover ours may lead to a replica.
  socketTimeout: 20_000,
  reconnectOnError: ({ message }: Error) => message.startsWith('READONLY'),
  retryStrategy: (times: number) => Math.min(100 * times, 1000),
} satisfies RedisOptions;

function checkUrl(text: string): void {
  if (text.startsWith('/')) return;
  const url = URL.parse(text.includes('://') ? text : `redis://${text}`);
  // A bare / or # in a password would turn its first part into the host, which messages name.
  const misread = text.includes('@') && !url?.password && !url?.username;
  const badEscape = /%(?![0-9a-f]{2})/i.test(url?.password ?? '');
  if (url && /^rediss?:$/.test(url.protocol) && !misread && !badEscape) return;
  throw new UsageError(
    'The Redis URL must look like redis://[user:password@]host:6379 or rediss://…, with special characters in the password percent-encoded.',
  );
}

function open(source: string | Redis): Connection {
  if (typeof source === 'string') {
    checkUrl(source);
    return new Connection(source, OPTIONS);
  }
  if (source.options.keyPrefix) {
    throw new UsageError('BullMQ cannot use a client with a keyPrefix. Use the setting "prefix".');
  }
  return new Connection({ ...source.options, ...OPTIONS });
}

function addressOf({ options: { path, host, port } }: Redis): string {
  return path ?? `${host}:${port}`;
}

async function untilReady(redis: Redis): Promise<void> {
  let cause = 'no answer';
  const answered = new Promise<void>((done) => {
    redis.once('ready', done);
    redis.on('error', (error) => {
      cause = messageOf(error);
      if (error.name === 'ReplyError') done();
    });
  });
  await within(CONNECT_SECONDS, answered);
  if (redis.status === 'ready') return;
  redis.disconnect();
  throw new Error(
    `Cannot reach Redis at ${addressOf(redis)} (${cause}). Check that it runs, and that --redis has the right address and password. "csvmill run" needs no Redis.`,
  );
}

function logOutages(redis: Redis, log: Log): void {
  const details = { redis: addressOf(redis) };
  let away = false;
  redis.on('reconnecting', () => {
    if (!away) log.warn(details, 'Redis is away; reconnecting until it is back');
    away = true;
  });
  redis.on('ready', () => {
    log.info(details, 'Redis is back');
    away = false;
  });
}

/** A connection of our own, from a URL or with a client's options. The client is left untouched. */
export async function connect(source: string | Redis, log?: Log): Promise<Connection> {
  const redis = open(source);
  // Every BullMQ queue that shares the connection listens to it.
  redis.setMaxListeners(100);
  await untilReady(redis);
  if (log) logOutages(redis, log);
  return redis;
}
