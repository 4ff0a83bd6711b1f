import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { csvmill } from '../support/command.js';
import { openDashboard } from '../support/dashboard.js';
import { reservePort } from '../support/ports.js';
import { expectSameAsRun, testService, untilTidy } from '../support/service-test.js';
import { until } from '../support/service.js';
import { weatherTable } from '../support/tables.js';
import { planFaults, SHORT_LOCK } from './plan.js';

/** Each puts Redis into a state, and returns what mends it. */
const FAULTS: Record<string, (redis: Redis) => Promise<() => Promise<unknown>>> = {
  async 'is out of memory'(redis) {
    await redis.config('SET', 'maxmemory', '1');
    return () => redis.config('SET', 'maxmemory', '0');
  },
  async 'cannot save to its disk'(redis) {
    const [, folder] = (await redis.config('GET', 'dir')) as string[];
    mkdirSync(join(folder, 'dump.rdb'));
    await redis.config('SET', 'save', '3600 1');
    await redis.bgsave('SCHEDULE');
    await until(async () => (await redis.info()).includes('rdb_last_bgsave_status:err'));
    rmSync(join(folder, 'dump.rdb'), { recursive: true });
    return () => redis.config('SET', 'save', '');
  },
  async 'is a replica'(redis) {
    await redis.replicaof('127.0.0.1', await reservePort());
    return () => redis.replicaof('NO', 'ONE');
  },
};

it.each(Object.keys(FAULTS))('when Redis %s, all say so and nothing is lost', async (cause) => {
  const service = await testService();
  const admin = new Redis(service.redis.url);
  onTestFinished(() => admin.disconnect());
  const plan = planFaults(service, { at: 'task', match: '^half.csv model', action: 'hold' });
  const probePort = String(await reservePort());
  const roles = [
    service.watch(['--rescan-seconds', '3600']),
    service.work([...SHORT_LOCK, '--attempts', '1', '--probe-port', probePort], plan.env),
  ];
  const dashboard = await openDashboard(service);
  const command = (...args: string[]) => csvmill(args, { cwd: service.folder, env: service.env });
  service.drop('done.csv', weatherTable(3));
  await service.reach('done.csv', 'done');
  service.drop('half.csv', weatherTable(1));
  await plan.struck();

  const mend = await FAULTS[cause](admin);
  plan.lift();
  service.drop('new.csv', weatherTable(2));
  roles.push(service.work(SHORT_LOCK));
  const said = expect.stringContaining(`Redis refuses writes: it ${cause}. `);
  await Promise.all(roles.map((role) => role.logged('Redis refuses writes')));
  const health = await dashboard.call('GET', '/healthz');
  expect([health.status, health.json().error.message]).toEqual([503, said]);
  expect((await dashboard.call('POST', '/api/queues/pause')).json().error.message).toEqual(said);
  expect((await dashboard.get('/api/overview')).redisRefusal).toEqual(said);
  expect((await dashboard.get('/api/files')).total).toBeGreaterThan(0);
  expect((await dashboard.call('GET', '/metrics')).text).toContain('csvmill_redis_writable 0');
  expect((await fetch(`http://127.0.0.1:${probePort}/livez`)).status).toBe(200);
  expect(await command('status')).toMatchObject({ code: 0, stdout: said });
  for (const args of [
    ['health', 'worker'],
    ['health', 'dashboard', '--port', new URL(dashboard.url).port],
    ['rerun', 'done.csv'],
  ]) {
    expect(await command(...args), args.join(' ')).toMatchObject({ code: 1, stderr: said });
  }

  await mend();
  for (const file of ['half.csv', 'new.csv']) await service.reach(file, 'done');
  await untilTidy(service);
  await expectSameAsRun(service, ['half.csv', 'new.csv']);
  expect((await dashboard.call('GET', '/healthz')).status).toBe(200);
  for (const role of roles) {
    await role.logged('Redis takes writes again');
    expect(role.log.match(/refuses writes|takes writes again/g)).toHaveLength(2);
    expect(role.log).not.toMatch(/OOM|MISCONF|READONLY|Warning/);
    expect(role.log.split('Redis is away').length).toBeLessThan(3);
  }
});

it('a worker stops on SIGTERM while Redis refuses writes', async () => {
  const service = await testService();
  const worker = service.work();
  await worker.logged('working');
  await service.client.redis.config('SET', 'maxmemory', '1');
  await worker.logged('Redis refuses writes');
  expect(await worker.stop('SIGTERM')).toBe(0);
});
