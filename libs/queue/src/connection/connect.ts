// Connects to Redis or says why it cannot, and logs later outages. No message holds a password.
import type { EventEmitter } from 'node:events';
import { UsageError } from '@csvmill/settings';
import type { ClusterNode } from 'ioredis';
import { messageOf, type Log } from '../log.js';
import { within } from '../repeat.js';
import { ClusterConnection, Connection, isRefusedDatabase } from './connection.js';
import { open, type RedisSource } from './open.js';
import { RefusedWrites } from './refused-writes.js';

type AnyConnection = Connection | ClusterConnection;

/** Long enough for a distant server, and short enough to report a wrong address promptly. */
const CONNECT_SECONDS = 3;
/** Of several servers, the first may be silent, and the primary is found only in a second step. */
const CONNECT_TO_SEVERAL_SECONDS = 10;

function addressOfServer(server: ClusterNode): string {
  if (typeof server === 'number') return `port ${server}`;
  // A text may be a URL with a password.
  if (typeof server === 'string') return server.replace(/^.*@|\?.*/gs, '');
  const { host, port } = server;
  return host?.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

function serversOf(redis: AnyConnection): ClusterNode[] | undefined {
  return redis instanceof ClusterConnection ? redis.seeds : (redis.options.sentinels ?? undefined);
}

function addressOf(redis: AnyConnection): string {
  const { path, host, port } = redis instanceof ClusterConnection ? ({} as never) : redis.options;
  return (
    serversOf(redis)?.map(addressOfServer).join(',') ?? path ?? addressOfServer({ host, port })
  );
}

/** Redis repeats the arguments of a command that it does not know, and they may be the password. */
function causeOf(error: Error): string {
  const { lastNodeError = error } = error as { lastNodeError?: Error };
  return messageOf(lastNodeError)
    .replace(/, with args beginning with.*/s, '')
    .replace(/^All sentinels are unreachable.*?Last error:/, 'from the Sentinels:');
}

function describeRefusedDatabase(redis: Connection, error: Error): string {
  return `Redis at ${addressOf(redis)} refuses database ${redis.options.db} (${causeOf(error)}). Name one that it has in --redis, or raise "databases" in its configuration.`;
}

/** Gives the reason if the connection does not get ready, and then ends it. */
async function failureOf(redis: AnyConnection): Promise<Error | undefined> {
  let failure = new Error('no answer');
  const events: EventEmitter = redis;
  // Every BullMQ queue that shares the connection listens to it.
  events.setMaxListeners(100);
  const answered = new Promise<void>((done) => {
    events.once('ready', done);
    events.on('error', (error: Error) => {
      failure = error;
      // With several servers, an error comes only once each of them has been tried.
      if (error.name === 'ReplyError' || serversOf(redis)) done();
    });
    events.once('end', done);
  });
  await within(serversOf(redis) ? CONNECT_TO_SEVERAL_SECONDS : CONNECT_SECONDS, answered);
  if (redis.status === 'ready' && !isRefusedDatabase(failure)) return undefined;
  redis.endAll();
  return failure;
}

/** Where ioredis tries several servers, it hides why a connection was closed, such as a bad certificate. */
async function hiddenFailureOf(redis: AnyConnection, failure: Error): Promise<Error> {
  if (!causeOf(failure).endsWith('Connection is closed.')) return failure;
  const { tls } =
    (redis instanceof ClusterConnection ? redis.options.redisOptions : redis.options) ?? {};
  const servers = (serversOf(redis) ?? []).filter((server) => typeof server === 'object');
  const failures = await Promise.all(
    servers.map(({ host, port }) => {
      const direct = new Connection({
        host,
        port,
        tls,
        retryStrategy: null,
        replyMapping: 'legacy',
      });
      return failureOf(direct).finally(() => direct.endAll());
    }),
  );
  const known = failures.filter((each) => each !== undefined);
  return known.find(({ message }) => !message.includes('ECONNREFUSED')) ?? known.at(0) ?? failure;
}

function errorOf(redis: AnyConnection, failure: Error): Error {
  // A server that wants a password refuses every database without it.
  const isRefused = isRefusedDatabase(failure) && !failure.message.startsWith('NOAUTH');
  if (isRefused && !(redis instanceof ClusterConnection)) {
    return new UsageError(describeRefusedDatabase(redis, failure));
  }
  return new Error(
    `Cannot reach Redis at ${addressOf(redis)} (${causeOf(failure)}). Check that it runs, and that --redis has the right address and password. "csvmill run" needs no Redis.`,
  );
}

/** A node would answer for some keys, and refuse the others with errors that name no remedy. */
async function refuseClusterNode(redis: Connection): Promise<void> {
  let info = '';
  // A user who may not ask gets no such help.
  await within(
    CONNECT_SECONDS,
    redis.info('cluster').then((text) => (info = text)),
  );
  if (!info.includes('cluster_enabled:1')) return;
  redis.endAll();
  throw new UsageError(
    `Redis at ${addressOf(redis)} is a node of a Cluster. Begin its URL with redis+cluster:// or rediss+cluster://.`,
  );
}

function logOutages(redis: AnyConnection, log: Log, refusedWrites: RefusedWrites): void {
  const details = { redis: addressOf(redis) };
  const events: EventEmitter = redis;
  let [away, refused] = [false, false];
  events.on('error', (error: Error) => {
    if (refused || !isRefusedDatabase(error) || redis instanceof ClusterConnection) return;
    log.error(details, describeRefusedDatabase(redis, error));
    refused = true;
  });
  events.on('reconnecting', () => {
    // Each refusal by a replica ends the connection, in case its address leads to the primary by now.
    if (refusedWrites.isUnderWay) return;
    if (!away) log.warn(details, 'Redis is away; reconnecting until it is back');
    away = true;
  });
  events.on('ready', () => {
    if (away) log.info(details, 'Redis is back');
    away = refused = false;
  });
  const lostNodes = new Set<string>();
  events.on('node error', (error: Error, node: string) => {
    if (lostNodes.has(node)) return;
    lostNodes.add(node);
    log.warn({ node }, `a node of the Redis Cluster is away: ${causeOf(error)}`);
  });
}

/** A connection of our own. */
export async function connect(source: RedisSource, log?: Log): Promise<AnyConnection> {
  let redis = open(source);
  let failure = await failureOf(redis);
  // Sentinels may want the primary's password, or none. One that wants none refuses it.
  if (failure && /^from the Sentinels: NOAUTH/.test(causeOf(failure))) {
    redis = open(source, true);
    failure = await failureOf(redis);
  }
  if (failure) throw errorOf(redis, await hiddenFailureOf(redis, failure));
  if (!(redis instanceof ClusterConnection)) await refuseClusterNode(redis);
  const refusedWrites = new RefusedWrites(redis, log);
  if (log) logOutages(redis, log, refusedWrites);
  return redis;
}
