import { join, resolve } from 'node:path';
import { readFeeds } from '@csvmill/feed-store';
import { readCounters, readMembers } from '@csvmill/queue';
import { Cluster } from 'ioredis';
import { describe, expect, it, onTestFinished } from 'vitest';
import { csvmill } from '../support/command.js';
import { openDashboard } from '../support/dashboard.js';
import { temporaryFolder } from '../support/folder.js';
import { startCluster, startSentinel } from '../support/redis-groups.js';
import { makeCertificate } from '../support/redis.js';
import {
  expectSameAsRun,
  serviceOn,
  sha256,
  testService,
  untilTidy,
} from '../support/service-test.js';
import { QUICK, until, type Service } from '../support/service.js';
import { weatherTable } from '../support/tables.js';
import { SHORT_LOCK } from './plan.js';

const PASSWORD = 'open/sesame#7';
const KINDS = { Sentinel: startSentinel, Cluster: startCluster };

async function untilDoneWith(service: Service, contents: Map<string, string>) {
  for (const [file, content] of contents) {
    await until(async () => {
      const record = await service.status(file);
      return record?.state === 'done' && record.sha256 === sha256(content);
    });
  }
}

describe.each(Object.entries(KINDS))('on a Redis %s', (_, start) => {
  it('runs files, schedules, feeds and the dashboard', async () => {
    const service = await serviceOn((await start()).urlFor());
    const { env, folder: cwd, client } = service;
    service.watch();
    service.work(['--part-bytes', '500', '--max-running', '1']);
    const files = [1, 2, 3].map((day) => `day-${day}.csv`);
    files.forEach((file, seed) => service.drop(file, weatherTable(seed + 1)));
    service.drop('empty.csv', '');
    for (const file of files) await service.reach(file, 'done');
    await service.reach('empty.csv', 'failed');
    await expectSameAsRun(service, files);
    await until(async () => (await readFeeds(client)).at(0)?.deliveries === 3);

    await csvmill(['schedule', 'add', 'often', '--every', '1s', '--files', 'day-1.csv'], {
      cwd,
      env,
    });
    await until(async () => (await readCounters(client)).done > 3);
    expect((await csvmill(['schedule', 'remove', 'often'], { cwd, env })).code).toBe(0);

    const dashboard = await openDashboard(service);
    const overview = await dashboard.get('/api/overview');
    expect(overview).toMatchObject({ files: { failed: 1 }, workers: [{}], watchers: [{}] });
    expect((await dashboard.get('/api/files?search=DAY')).total).toBe(3);
    expect((await dashboard.get('/queues/api/queues')).queues).toHaveLength(10);
    expect((await dashboard.call('GET', '/metrics')).text).toContain('csvmill_redis_up 1');
    await untilTidy(service);
    expect(await Promise.all(service.roles.map((role) => role.stop('SIGTERM')))).toEqual([0, 0, 0]);
  });

  it('works over TLS as an ACL user, whose password reaches no log, error or page', async () => {
    const tls = makeCertificate(temporaryFolder());
    const url = (await start({ password: PASSWORD, tls })).urlFor('mill');
    const service = await testService({ ...QUICK, CSVMILL_LOG_LEVEL: 'debug' });
    const env = { CSVMILL_REDIS: url, CSVMILL_PREFIX: 'csvmill', NODE_EXTRA_CA_CERTS: tls.cert };
    service.drop('a.csv', weatherTable(1));
    service.watch([], env);
    await service.work([], env).logged('"msg":"done"');
    const dashboard = await openDashboard(service, env);
    const paths = [
      '/api/overview',
      '/api/files',
      '/metrics',
      '/queues/api/queues',
      '/queues/api/redis/stats',
    ];
    const pages = await Promise.all(paths.map((path) => dashboard.call('GET', path)));
    expect(pages.map(({ status }) => status)).toEqual(paths.map(() => 200));

    const wrong = await csvmill(['status'], {
      env: { ...env, CSVMILL_REDIS: url.replace('sesame', 'sesame2') },
    });
    expect(wrong).toMatchObject({ code: 1, stderr: expect.stringMatching(/WRONGPASS|NOAUTH/) });
    const untrusted = await csvmill(['status', '--redis', url]);
    expect(untrusted.stderr).toMatch(/self.signed certificate/);
    const texts = [
      wrong.stderr,
      untrusted.stderr,
      ...pages.map(({ text }) => text),
      ...service.roles.map(({ log }) => log),
    ];
    expect(texts.join()).not.toContain('sesame');
  });
});

describe('when the primary dies under load and its last writes are lost, every file ends current', () => {
  type Primary = Awaited<ReturnType<typeof startSentinel>>['primary'];

  async function failOver(service: Service, primary: Primary) {
    const contents = new Map<string, string>();
    let seed = 0;
    const drop = (...numbers: number[]) => {
      for (const file of numbers.map((n) => `${String.fromCharCode(97 + n)}.csv`)) {
        contents.set(file, weatherTable(++seed));
        service.drop(file, contents.get(file) as string);
      }
    };
    const untilDone = (count: number) =>
      until(async () => (await readCounters(service.client)).done >= count);
    service.watch();
    service.work(SHORT_LOCK);
    service.work(SHORT_LOCK);
    drop(...Array(12).keys());
    await untilDone(2);
    await primary.cutReplicas();
    // Runs begin, are replaced and end without the replica knowing.
    drop(0, 1, 5, 11, 12, 13);
    await untilDone(14);
    drop(0, 2, 12, 14, 15, 16);
    await until(async () => (await service.statuses()).some(({ state }) => state === 'running'));
    await primary.stop();
    drop(3, 17);

    await untilDoneWith(service, contents);
    await untilTidy(service);
    await untilDoneWith(service, contents);
    await expectSameAsRun(service, [...contents.keys()]);
    await until(async () => (await readMembers(service.client)).length === 3);
    expect(service.roles.every((role) => role.isAlive())).toBe(true);
  }

  it('under a Sentinel', async () => {
    const { primary, urlFor } = await startSentinel();
    await failOver(await serviceOn(urlFor()), primary);
  });

  it.each(['status records', 'jobs'])('in a Cluster, on the node with the %s', async (held) => {
    const cluster = await startCluster();
    const service = await serviceOn(cluster.urlFor());
    const { prefix, queues } = service.client;
    await failOver(
      service,
      await cluster.replicate(held === 'jobs' ? queues.prefixOf('split') : prefix),
    );
  });
});

describe('a Cluster', () => {
  it("is reached with the options of a program's own client, and its queues are spread", async () => {
    const { nodes } = await startCluster();
    const own = new Cluster([{ host: '127.0.0.1', port: nodes[0].port }], { lazyConnect: true });
    const { startWatcher, startWorker } = await import(resolve('dist/library.js'));
    const folder = temporaryFolder({ 'inbox/a.csv': weatherTable(1) });
    const options = {
      redis: own,
      inbox: join(folder, 'inbox'),
      out: join(folder, 'out'),
      restSeconds: 0.2,
      concurrency: 1,
    };
    const [watcher, worker] = [await startWatcher(options), await startWorker(options)];
    onTestFinished(async () => void (await Promise.all([watcher.close(), worker.close()])));
    await until(async () => (await watcher.status('a.csv'))?.state === 'done');
    expect(own.status).toBe('wait');
    for (const { admin } of nodes) expect(await admin.dbsize()).toBeGreaterThan(0);
  });

  it('whose node is named as a single server is refused with the remedy', async () => {
    const { nodes } = await startCluster();
    const { code, stderr } = await csvmill(['status', '--redis', nodes[0].url]);
    expect({ code, stderr }).toEqual({
      code: 2,
      stderr: expect.stringContaining('redis+cluster://'),
    });
  });
});

it('says so if no Sentinel knows the primary', async () => {
  const url = (await startSentinel())
    .urlFor()
    .replace(/main$/, 'other')
    .replace(/\/\/[^,]*,/, '//');
  expect((await csvmill(['status', '--redis', url])).stderr).toContain('No such master');
});
