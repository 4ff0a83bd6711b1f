// Several real Redis servers on loopback ports: a primary and its replica under a Sentinel, or a Cluster.
// They end with the test.
import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { reservePort } from './ports.js';
import { startRedis, type RedisOptions } from './redis.js';
import { until } from './service.js';

/** With a password, the servers also have the ACL user `mill`, who may touch only keys with `csvmill` in them. */
export type GroupOptions = Pick<RedisOptions, 'password' | 'tls'>;
export const ACL_RULES = ['~*csvmill*', '&*', '+@all', '-@dangerous', '+info'];

async function startServer({ password, tls }: GroupOptions, more: RedisOptions = {}) {
  const secured =
    password && !more.sentinel
      ? ['--masterauth', password, '--user', 'mill', 'on', `>${password}`, ...ACL_RULES]
      : [];
  const quickSync = more.sentinel ? [] : ['--repl-diskless-sync-delay', '0'];
  const server = await startRedis({
    password,
    tls,
    ...more,
    args: [...secured, ...quickSync, ...(more.args ?? [])],
  });
  const admin = new Redis({
    host: '127.0.0.1',
    port: server.port,
    password,
    tls: tls && { ca: readFileSync(tls.cert) },
  });
  admin.on('error', () => undefined);
  onTestFinished(async () => {
    admin.disconnect();
    await server.close();
  });
  return {
    ...server,
    admin,
    address: `127.0.0.1:${server.port}`,
    /** From now on no write reaches a replica, so a failover loses them all. */
    async cutReplicas() {
      await admin.acl('SETUSER', 'default', '-psync', '-sync');
      await admin.client('KILL', 'TYPE', 'replica');
    },
  };
}

type Server = Awaited<ReturnType<typeof startServer>>;

const untilInStep = ({ admin }: Server) =>
  until(async () => (await admin.info('replication')).includes('master_link_status:up'));

function urlOf(kind: string, { password, tls }: GroupOptions, rest: string, user = '') {
  const credentials = password ? `${user}:${encodeURIComponent(password)}@` : '';
  return `redis${tls ? 's' : ''}+${kind}://${credentials}${rest}`;
}

export async function startSentinel(options: GroupOptions = {}) {
  const primary = await startServer(options);
  const replica = await startServer(options, {
    args: ['--replicaof', '127.0.0.1', `${primary.port}`],
  });
  await untilInStep(replica);
  const sentinel = await startServer(options, {
    sentinel: [
      `sentinel monitor main 127.0.0.1 ${primary.port} 1`,
      'sentinel down-after-milliseconds main 3000',
      'sentinel failover-timeout main 5000',
      ...(options.password
        ? [
            `sentinel auth-pass main "${options.password}"`,
            `user mill on ">${options.password}" ~* &* +@all`,
          ]
        : []),
    ],
  });
  await until(async () =>
    String(await sentinel.admin.call('SENTINEL', 'REPLICAS', 'main')).includes(
      'master-link-status,ok',
    ),
  );
  // The first Sentinel in the list is dead, as one may be.
  const addresses = `127.0.0.1:${await reservePort()},${sentinel.address}`;
  return {
    primary,
    replica,
    urlFor: (user = '') => urlOf('sentinel', options, `${addresses}/main`, user),
  };
}

const SLOTS = 16_384;

export async function startCluster(options: GroupOptions = {}) {
  const startNode = async () => {
    const busPort = await reservePort();
    const settings = {
      enabled: 'yes',
      port: busPort,
      'node-timeout': 2000,
      'replica-validity-factor': 0,
    };
    const args = Object.entries(settings).flatMap(([name, value]) => [
      `--cluster-${name}`,
      `${value}`,
    ]);
    return { ...(await startServer(options, { args })), busPort };
  };
  const nodes = [await startNode(), await startNode(), await startNode()];
  const meet = ({ admin }: Server) =>
    admin.call('CLUSTER', 'MEET', '127.0.0.1', nodes[0].port, nodes[0].busPort);
  const edge = (index: number) => Math.floor((index * SLOTS) / nodes.length);
  for (const [index, node] of nodes.entries()) {
    await node.admin.call('CLUSTER', 'ADDSLOTSRANGE', edge(index), edge(index + 1) - 1);
    await node.admin.call('CLUSTER', 'SET-CONFIG-EPOCH', index + 1);
  }
  for (const node of nodes.slice(1)) await meet(node);
  for (const { admin } of nodes)
    await until(async () => (await admin.cluster('INFO')).includes('cluster_state:ok'));

  return {
    nodes,
    urlFor: (user = '') =>
      urlOf('cluster', options, nodes.map(({ address }) => address).join(), user),
    /** Gives a replica to the node that has a key, and returns that node. */
    async replicate(key: string) {
      const slot = await nodes[0].admin.cluster('KEYSLOT', key);
      const primary = nodes[nodes.findLastIndex((_, index) => edge(index) <= slot)];
      const [replica, id] = [await startNode(), await primary.admin.cluster('MYID')];
      await meet(replica);
      await until(() => replica.admin.cluster('REPLICATE', id).catch(() => false));
      await untilInStep(replica);
      // All must know the replica to vote for it, and it takes over only once it has had some data.
      for (const { admin } of nodes)
        await until(async () => String(await admin.cluster('NODES')).includes('slave'));
      await primary.admin.set(`${key}:warm-up`, 1);
      await primary.admin.wait(1, 10_000);
      return primary;
    },
  };
}
