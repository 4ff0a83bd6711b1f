import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { destinationOf, earlierFiles, readProfile } from '@csvmill/pipeline';
import { describe, expect, it } from 'vitest';
import { csvmill } from './support/command.js';
import { openDashboard } from './support/dashboard.js';
import { altered, delivery, ORDERS } from './support/deliveries.js';
import { contentsOf, temporaryFolder } from './support/folder.js';
import { resultsOf, sha256, testService } from './support/service-test.js';
import { until, type Service } from './support/service.js';

const DEARER = { ...ORDERS, price: altered(ORDERS.price, (x) => (+x + 15).toFixed(2)) };
const SECRET = {
  ...ORDERS,
  region: altered(ORDERS.region, (x, _, row) => (row % 7 === 0 ? '<b>At"lantis' : x)),
};
const day = (number: number, sources = ORDERS) => delivery(sources, number, 600, 600 * number);

async function deliver(service: Service, file: string, content: string) {
  service.drop(file, content);
  return until(async () => {
    const record = await service.status(file);
    return record?.state === 'done' && record.sha256 === sha256(content) ? record : undefined;
  });
}

describe('compare', () => {
  it('says the same of files and of their results, and leaves nothing behind', async () => {
    const cwd = temporaryFolder({ 'a.csv': day(1), 'b.csv': day(2, DEARER) });
    const TMPDIR = temporaryFolder();
    const compare = (...args: string[]) => csvmill(['compare', ...args], { cwd, env: { TMPDIR } });
    const files = await compare('a.csv', 'b.csv', '--json');
    expect([files.code, JSON.parse(files.stdout).drifted]).toEqual([0, ['price']]);
    expect([Object.keys(contentsOf(cwd)), contentsOf(TMPDIR)]).toEqual([['a.csv', 'b.csv'], {}]);
    await csvmill(['run', '.'], { cwd });
    expect((await compare('a.csv.results', 'b.csv.results/', '--json')).stdout).toBe(files.stdout);

    const drifted = await compare('a.csv.results', 'b.csv', '--fail-on-drift');
    expect(drifted.stdout).toMatch(/drift in 1 column[^]*price +distribution +The median rose/);
    expect([drifted.code, (await compare('a.csv', 'a.csv', '--fail-on-drift')).code]).toEqual([
      1, 0,
    ]);
  });

  it('names the side that cannot be read', async () => {
    const cwd = temporaryFolder({ 'a.csv': day(1), 'empty.csv': '', 'other/profile.json': '{' });
    for (const [path, code] of [
      ['empty.csv', 'empty-file'],
      ['other', 'unusable-results'],
      ['.', 'unusable-results'],
    ]) {
      const answer = await csvmill(['compare', 'a.csv', path], { cwd });
      expect(answer).toMatchObject({
        code: 1,
        stdout: '',
        stderr: expect.stringContaining(`${path}: ${code}`),
      });
    }
  });
});

describe('the service', () => {
  it('compares a file with the one it replaced, shows that everywhere, and keeps it', async () => {
    const service = await testService();
    const command = (...args: string[]) => csvmill(args, { cwd: service.folder, env: service.env });
    const profile = () => readProfile(destinationOf(service.out, 'a.csv'));
    service.watch();
    service.work();
    const dashboard = await openDashboard(service);
    const metrics = async () =>
      (await dashboard.call('GET', '/metrics')).text.match(/^csvmill_drifted.*/gm)?.sort();

    expect((await deliver(service, 'a.csv', day(1))).summary?.drift).toBeUndefined();
    expect(profile().drift).toBeUndefined();
    expect((await deliver(service, 'a.csv', day(2))).summary?.drift?.driftedCount).toBe(0);
    expect(await metrics()).toEqual(['csvmill_drifted_files 0', 'csvmill_drifted_total 0']);

    const { summary, endedAt } = await deliver(service, 'a.csv', day(3, DEARER));
    const drift = { against: 'replaced', old: 'a.csv', drifted: ['price'], driftedCount: 1 };
    expect(summary?.drift).toEqual(drift);
    expect(profile().drift).toMatchObject({ drifted: ['price'], old: { sha256: sha256(day(2)) } });
    const results = resultsOf(service, 'a.csv');
    expect(results['report.html']).toContain('aria-label="price before and now"');
    expect((await command('status')).stdout).toContain('1 drifted');
    expect((await dashboard.get('/api/file?file=a.csv')).summary.drift).toEqual(drift);

    let last = endedAt;
    for (const from of [[], ['--from', 'report']]) {
      expect((await command('rerun', 'a.csv', ...from)).code).toBe(0);
      last = await until(async () => {
        const ended = (await service.status('a.csv'))?.endedAt;
        return ended === last ? null : ended;
      });
      expect(resultsOf(service, 'a.csv')).toEqual(results);
    }
    expect(await metrics()).toEqual(['csvmill_drifted_files 1', 'csvmill_drifted_total 1']);

    await service.client.redis.flushall();
    expect((await service.reach('a.csv', 'done')).summary?.drift).toEqual(drift);
    expect(await metrics()).toContain('csvmill_drifted_files 1');
    await deliver(service, 'a.csv', day(4, DEARER));
    expect(await metrics()).toContain('csvmill_drifted_files 0');

    // Damaged results are nothing to compare with, and no reason to fail.
    writeFileSync(join(destinationOf(service.out, 'a.csv'), 'arrays/2.npy'), Buffer.alloc(160));
    expect((await deliver(service, 'a.csv', day(5))).summary?.drift).toBeUndefined();
  });

  it('compares each file of a feed with the one before, in whatever order they end', async () => {
    const service = await testService();
    const files = [{ match: 'day-*', feed: true, redact: true }];
    writeFileSync(join(service.folder, 'csvmill.json'), JSON.stringify({ files }));
    const driftOf = async (file: string) => (await service.reach(file, 'done')).summary?.drift;
    // The worker takes the small file first, so its predecessor has no results yet.
    service.drop('day-9.csv', delivery(ORDERS, 9, 30_000));
    service.drop('day-10.csv', day(10, DEARER));
    service.drop('other.csv', day(1, DEARER));
    service.watch();
    for (const file of ['day-9.csv', 'day-10.csv', 'other.csv'])
      await service.reach(file, 'queued');
    service.work();
    expect(await driftOf('day-10.csv')).toMatchObject({
      against: 'feed',
      old: 'day-9.csv',
      drifted: ['price'],
    });
    expect([await driftOf('day-9.csv'), await driftOf('other.csv')]).toEqual([
      undefined,
      undefined,
    ]);

    // A file that failed is passed over, and one that has left the inbox still counts.
    service.drop('day-11.csv', '');
    await service.reach('day-11.csv', 'failed');
    rmSync(join(service.inbox, 'day-10.csv'));
    const secret = day(12, { ...SECRET, price: DEARER.price }).replaceAll(
      '<b>At"lantis',
      '"<b>At""lantis"',
    );
    const { summary } = await deliver(service, 'day-12.csv', secret);
    expect(summary?.drift).toMatchObject({ old: 'day-10.csv', drifted: ['region'] });
    for (const name of ['profile.json', 'report.html']) {
      const text = readFileSync(join(destinationOf(service.out, 'day-12.csv'), name), 'utf8');
      expect(text).toContain('is new');
      expect(text).not.toMatch(/lantis|north/);
    }
  });

  it('finds earlier files across folders, as people count', async () => {
    const names = [
      'in/2024/9/a.csv',
      'out/2024/10/a.csv.results/x',
      'in/2025/1/a.csv',
      'in/2025/1/b.csv',
      'in/2025/2/a.csv',
      'in/2025/1/.a.csv',
    ];
    const folder = temporaryFolder(Object.fromEntries(names.map((name) => [name, ''])));
    const found: string[] = [];
    const places = { inbox: join(folder, 'in'), out: join(folder, 'out') };
    for await (const file of earlierFiles({ ...places, isOwn: () => true }, '2025/1/b.csv'))
      found.push(file);
    expect(found).toEqual(['2025/1/a.csv', '2024/10/a.csv', '2024/9/a.csv']);
  });
});
