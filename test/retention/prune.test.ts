import { existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { checkSettings, recipeOf, settingsFor } from '@csvmill/settings';
import { expect, it, onTestFinished } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { openDashboard } from '../support/dashboard.js';
import { dayTable, retentionOf } from '../support/retention.js';
import { expectSameAsRun, testService, untilTidy } from '../support/service-test.js';
import { until } from '../support/service.js';
import { findTool } from '../support/tools.js';

async function withResults(files: string[], settings?: object) {
  const service = await testService();
  const retention = retentionOf(service, settings);
  const [watcher, worker] = [service.watch(), service.work()];
  for (const file of files) service.drop(file, dayTable(1));
  for (const file of files) await retention.done(file);
  await untilTidy(service);
  const hasResults = (file: string) => existsSync(join(service.out, `${file}.results`));
  return { ...service, ...retention, watcher, worker, hasResults };
}

it('outdates no results by keepDays', () => {
  const recipe = (given: object) => recipeOf(settingsFor(checkSettings(given), 'a.csv'), '1');
  expect(recipe({ keepDays: 0.5, files: [{ match: '*', keepDays: 0 }] })).toBe(recipe({}));
  expect(() => checkSettings({ keepDays: -1 })).toThrow('keepDays');
});

it('removes only what was asked for, and says what and why', async () => {
  const files = [{ match: 'contract.csv', keepDays: 365 }];
  const service = await withResults(['a.csv', 'contract.csv'], { files });
  const { prune, run, hasResults } = service;
  expect((await prune([])).reasons).toEqual({ 'a.csv': 'no-keep-days', 'contract.csv': 'not-due' });
  expect((await prune(['--keep-days=0.01'])).names).toEqual([]);

  const folder = join(service.out, 'a.csv.results');
  const sizes = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => statSync(join(folder, path)))
    .flatMap((stats) => (stats.isFile() ? stats.size : []));
  const wanted = { names: ['a.csv'], files: sizes.length, bytes: sizes.reduce((a, b) => a + b) };
  expect(await prune(['--keep-days=0', '--dry-run'])).toMatchObject(wanted);
  expect((await run(['prune', '--keep-days=0', '--dry-run'])).stdout).toMatch(
    /^Would remove the results of 1 input: .*\n {2}a.csv .*\nKept 1: younger than keepDays.\n {2}contract.csv\n$/,
  );
  expect(hasResults('a.csv')).toBe(true);

  expect(await prune()).toMatchObject(wanted);
  expect(['a.csv', 'contract.csv'].map(hasResults)).toEqual([false, true]);
  expect(readdirSync(service.inbox)).toEqual(['a.csv', 'contract.csv']);
  expect(await prune()).toMatchObject({ names: [], bytes: 0 });
  expect((await run(['status'])).stdout).toMatch(/a.csv +done .*40 rows.*results pruned/);
  const details = (await run(['status', 'a.csv'])).stdout;
  expect(details).toMatch(/results +pruned \d+ s ago/);
  expect(details).not.toContain('report.html');
  expect((await run(['prune', '--keep-days=0', '--out=elsewhere'])).code).toBe(2);
});

it('refuses to prune without keepDays', async () => {
  const { run, hasResults } = await withResults(['a.csv']);
  expect(await run(['prune'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--keep-days'),
  });
  expect(hasResults('a.csv')).toBe(true);
});

it('analyses a pruned file again only if it changes or is rerun', async () => {
  const service = await withResults(['a.csv', 'b.csv', 'gone.csv']);
  const { prune, run, pruned, done, hasResults, client } = service;
  rmSync(join(service.inbox, 'gone.csv'));
  await service.reach('gone.csv', 'removed');
  expect((await prune()).names).toEqual(['a.csv', 'b.csv', 'gone.csv']);
  const { prunedAt, sha256 } = await pruned('a.csv');

  // Other settings would outdate the results, if there were any.
  await service.worker.stop('SIGTERM');
  const worker = service.work(['--report-columns=1']);
  await worker.logged('working');
  expect((await run(['rerun', '--outdated', '--json'])).stdout).toBe('[]\n');
  utimesSync(join(service.inbox, 'a.csv'), new Date(), new Date());
  await worker.logged('unchanged; its results were pruned');
  await run(['schedule', 'add', 'all', '--every=1s']);
  await worker.logged('scheduled run ended');
  await run(['schedule', 'remove', 'all']);

  await client.redis.flushall();
  expect(await service.reach('gone.csv', 'removed')).toMatchObject({ results: null });
  expect(await pruned('a.csv')).toMatchObject({ prunedAt, sha256, results: null });
  await pruned('b.csv');
  await untilTidy(service);
  expect(['a.csv', 'b.csv'].map(hasResults)).toEqual([false, false]);
  expect(service.watcher.log).not.toContain('queued again');

  await run(['rerun', 'a.csv', '--from=report']);
  service.drop('b.csv', dayTable(2, 50));
  const changed = await done('b.csv', 50);
  expect(changed.summary?.warnings).toContainEqual({
    code: 'drift-not-compared',
    message: expect.stringContaining('b.csv, whose results were pruned'),
  });
  await until(() => hasResults('a.csv'));
  expect(await done('a.csv')).not.toHaveProperty('prunedAt');
  await untilTidy(service);
  expect(await prune()).toMatchObject({ names: ['b.csv'], reasons: { 'a.csv': 'rerun' } });
  expect((await prune(['--keep-days=0', '--include-reruns'])).names).toEqual(['a.csv']);
});

it('has the workers prune, in spite of a schedule, and leaves a rerun to be looked at', async () => {
  const service = await withResults(['a.csv']);
  const { run, pruned, done } = service;
  await service.worker.stop('SIGTERM');
  await run(['schedule', 'add', 'all', '--every=2s']);
  const worker = service.work(['--lock-seconds=5']);
  await until(async () => (await done('a.csv')).earlierRuns.length > 0);
  await worker.stop('SIGTERM');
  service.work(['--keep-days=0', '--lock-seconds=5']);
  await pruned('a.csv');
  await run(['schedule', 'remove', 'all']);

  await run(['rerun', 'a.csv']);
  await until(async () => (await done('a.csv')).results);
  service.drop('b.csv', dayTable(2));
  await pruned('b.csv');
  await expectSameAsRun(service, ['a.csv']);
  // The command takes keepDays from the worker.
  expect((await service.prune([])).reasons).toEqual({ 'a.csv': 'rerun' });
});

it('prunes without Redis, and the service learns of it when it starts', async () => {
  const service = await withResults(['a.csv']);
  await Promise.all([service.watcher.stop(), service.worker.stop()]);
  expect((await service.prune(undefined, { CSVMILL_REDIS: '' })).names).toEqual(['a.csv']);
  expect(await service.status('a.csv')).not.toHaveProperty('prunedAt');
  service.watch();
  expect(await service.pruned('a.csv')).toMatchObject({ results: null, earlierRuns: [] });
});

it.skipIf(!findTool('chromium'))('offers no dead link in the API or on the page', async () => {
  const service = await withResults(['a.csv']);
  const dashboard = await openDashboard(service);
  const { report } = await dashboard.get('/api/file?file=a.csv');
  await service.prune();
  const file = { state: 'done', report: null, results: null, prunedAt: expect.any(Number) };
  expect((await dashboard.get('/api/files')).files).toMatchObject([file]);
  expect(await dashboard.get('/api/downloads?file=a.csv')).toEqual({ total: 0, files: [] });
  expect(await dashboard.call('GET', report)).toMatchObject({
    status: 404,
    text: expect.stringContaining('pruned'),
  });

  const browser = await openBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${dashboard.url}/#file=a.csv`);
  await page.getByText('The results were pruned').waitFor();
  expect(await page.locator('a[href^="/results/"]').count()).toBe(0);
});
