// The options of a connection to one server, through Sentinels, or to a Cluster. With each of them,
// commands wait while Redis is away. All of ours may safely be sent twice.
import { UsageError } from '@csvmill/settings';
import type { Cluster, ClusterNode, ClusterOptions, Redis, RedisOptions } from 'ioredis';
import { ClusterConnection, Connection } from './connection.js';
import { parseRedisUrl } from './redis-url.js';
import { parseServerList } from './server-list-url.js';

/** A URL, or a client whose options are copied. */
export type RedisSource = string | Redis | Cluster;

/** A host that vanishes closes no socket. No command of ours blocks for half as long. */
const SOCKET_MILLISECONDS = 20_000;
/** A Sentinel or a node answers at once, so a silent one is soon passed over for the next. */
const LOOKUP_MILLISECONDS = 2000;
/** Each try during a Cluster's failover asks for its slots again, so they are not made too often. */
const FAILOVER_PAUSE_MILLISECONDS = 250;

const pauseAfter = (tries: number): number => Math.min(100 * tries, 1000);

const OF_EACH_SERVER = {
  replyMapping: 'legacy',
  maxRetriesPerRequest: null,
  disconnectTimeout: 100,
  socketTimeout: SOCKET_MILLISECONDS,
} satisfies RedisOptions;

function openServer(options: RedisOptions): Connection {
  return new Connection({
    ...options,
    ...OF_EACH_SERVER,
    socketTimeout: options.socketTimeout ?? SOCKET_MILLISECONDS,
    disconnectTimeout: options.disconnectTimeout ?? OF_EACH_SERVER.disconnectTimeout,
    lazyConnect: false,
    enableOfflineQueue: true,
    // After a failover, the socket may lead to a replica. 2 sends the command again at once;
    // a refused write is sent again after a pause, by `RefusedWrites`.
    reconnectOnError: ({ message }) =>
      message.startsWith('UNBLOCKED ') ? 2 : /(^|-)READONLY /.test(message),
    retryStrategy: pauseAfter,
    sentinelRetryStrategy: pauseAfter,
    sentinelCommandTimeout: LOOKUP_MILLISECONDS,
    failoverDetector: true,
  });
}

function openCluster(seeds: ClusterNode[], options: ClusterOptions): ClusterConnection {
  return new ClusterConnection(seeds, {
    ...options,
    redisOptions: { ...options.redisOptions, ...OF_EACH_SERVER },
    lazyConnect: false,
    enableOfflineQueue: true,
    scaleReads: 'master',
    maxRedirections: Number.MAX_SAFE_INTEGER,
    clusterRetryStrategy: pauseAfter,
    retryDelayOnFailover: FAILOVER_PAUSE_MILLISECONDS,
    retryDelayOnClusterDown: FAILOVER_PAUSE_MILLISECONDS,
    slotsRefreshTimeout: LOOKUP_MILLISECONDS,
  });
}

function openUrl(url: string, sentinelsShareCredentials: boolean): Connection | ClusterConnection {
  const list = parseServerList(url);
  if (!list) return openServer(parseRedisUrl(url));
  const { servers, master, options } = list;
  if (master === undefined) {
    // Certificates name hosts, so the names must not be replaced by their addresses.
    return openCluster(servers, {
      redisOptions: options,
      dnsLookup: (name, done) => done(null, name),
    });
  }
  const { tls, username, password } = options;
  return openServer({
    ...(sentinelsShareCredentials && { sentinelUsername: username, sentinelPassword: password }),
    ...options,
    sentinels: servers,
    name: master,
    sentinelTLS: tls,
    enableTLSForSentinelMode: tls !== undefined,
  });
}

const isCluster = (client: Redis | Cluster): client is Cluster => client.isCluster;

/** A client is left untouched. */
export function open(
  source: RedisSource,
  sentinelsShareCredentials = false,
): Connection | ClusterConnection {
  if (typeof source === 'string') return openUrl(source, sentinelsShareCredentials);
  if (source.options.keyPrefix) {
    throw new UsageError('BullMQ cannot use a client with a keyPrefix. Use the setting "prefix".');
  }
  if (isCluster(source)) {
    // ioredis has no public way to learn the nodes of a client that has not connected yet.
    const { startupNodes } = source as unknown as { startupNodes: ClusterNode[] };
    return openCluster(startupNodes, source.options);
  }
  if (!Number.isInteger(source.options.db ?? 0)) {
    throw new UsageError('The database of the Redis client must be a whole number.');
  }
  return openServer({ ...source.options, socketTimeout: undefined, disconnectTimeout: undefined });
}
