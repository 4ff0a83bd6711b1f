import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFeed } from '@csvmill/feed-store';
import { downloadFolder, openResults } from '@csvmill/pipeline';
import { checkSettings } from '@csvmill/settings';
import { expect, it } from 'vitest';
import { DATASET_TASKS } from '../../apps/worker/src/datasets/dataset-tasks.js';
import { bucketService, sharedS3, testStorage } from '../support/bucket-service.js';
import { csvmill } from '../support/command.js';
import { feedService } from '../support/feeds.js';
import { temporaryFolder } from '../support/folder.js';
import { contentOf, merge, meterDay, meterFile } from '../support/merged.js';
import { hasS3 } from '../support/s3.js';
import { until } from '../support/service.js';

const FEED = 'meter-*-*-*.csv';
const s3 = sharedS3();
const rowsOf = (days: number) => 24 * days + 3;

async function running(settings?: object, days = [1, 2, 3]) {
  const service = await feedService(FEED, settings);
  service.watch();
  const worker = service.work();
  for (const day of days) service.drop(meterFile(day), meterDay(day));
  const folder = join(service.out, 'datasets/meter');
  return {
    ...service,
    worker,
    dataset: folder,
    withRows: (rows: number) => service.feedWhen(({ dataset }) => dataset?.rows === rows),
    async expectSameAsMerge(flags: string[] = []) {
      const wanted = await contentOf((await merge(service.inbox, temporaryFolder(), flags)).folder);
      await expect
        .poll(() => contentOf(folder), { timeout: 60_000, interval: 500 })
        .toEqual(wanted);
    },
  };
}

it('keeps the dataset of merge through late files, a file sent again, a rerun and a wiped Redis', async () => {
  const service = await running(undefined, [5, 1, 3]);
  await service.withRows(3 * 27);
  for (const day of [4, 2]) service.drop(meterFile(day), meterDay(day));
  const { dataset } = await service.withRows(rowsOf(5));
  expect(dataset).toMatchObject({
    name: 'meter',
    folder: service.dataset,
    mode: 'upsert',
    key: ['time'],
  });
  expect(JSON.parse((await service.feeds('--json')).stdout)[0].dataset.rows).toBe(rowsOf(5));

  await service.worker.stop();
  await service.client.redis.flushall();
  service.drop(meterFile(3), meterDay(3, { again: 0 }));
  service.work(['--timezone', 'UTC', '--type', 'flow=text']);
  await service.reach(meterFile(3), 'done');
  await until(async () => (await service.statuses()).length === 5);
  await csvmill(['rerun', '--outdated'], { cwd: service.folder, env: service.env });
  await service.expectSameAsMerge(['--timezone', 'UTC', '--type', 'flow=text']);
});

it('makes the report, again on a schedule, and the whole dataset again if it is deleted after pruning', async () => {
  const service = await running();
  await service.withRows(rowsOf(3));
  const { dataset } = await service.feedWhen((feed) => feed.dataset?.reportedAt);
  expect(
    JSON.parse(readFileSync(join(service.dataset, 'profile.json'), 'utf8')).columns,
  ).toHaveLength(2);
  const schedule = ['schedule', 'add', 'again', '--files', 'datasets/meter', '--every', '1s'];
  expect((await csvmill(schedule, { cwd: service.folder, env: service.env })).code).toBe(0);
  await service.feedWhen((feed) => feed.dataset.reportedAt > dataset.reportedAt);

  const prune = ['prune', '--keep-days', '0', '--json'];
  const pruned = await csvmill(prune, { cwd: service.folder, env: service.env });
  expect(JSON.parse(pruned.stdout).removed).toHaveLength(3);
  rmSync(service.dataset, { recursive: true, maxRetries: 5 });
  service.drop(meterFile(4), meterDay(4));
  await service.withRows(rowsOf(4));
});

it('replaces the rows of a file whose dates are corrected', async () => {
  const service = await running();
  service.drop(meterFile(4), meterDay(-20));
  await service.withRows(rowsOf(3) + 27);
  service.drop(meterFile(4), meterDay(4));
  await service.withRows(rowsOf(4));
});

it('merges a file from before the kept history, but no version that has yet to be checked', async () => {
  const service = await running({ dataset: false });
  await service.feedWhen(({ deliveries }) => deliveries === 3);
  const settings = checkSettings({ inbox: service.inbox, out: service.out });
  const { summary } = await DATASET_TASKS.merge(
    { settings, out: await openResults(service.out, {}) },
    {
      feed: FEED,
      merging: settings,
      files: [1, 3].map(meterFile),
      checked: [{ file: meterFile(3), arrivedAt: 0 }],
      held: [],
      isExpected: false,
    },
  );
  expect(summary.rows).toBe(rowsOf(1));
});

it('holds a delivery back until it is accepted, and again if that is undone', async () => {
  const service = await running({ hold: true }, [1, 2, 3, 4, 5, 6, 7, 8]);
  service.drop(meterFile(9), meterDay(9, { scale: 10 }));
  const { dataset } = await service.feedWhen(
    (feed) => feed.dataset?.held.length && feed.dataset.rows === rowsOf(8),
  );
  expect(dataset.held).toEqual([meterFile(9)]);
  await service.feeds(FEED, '--accept', meterFile(9));
  await service.withRows(rowsOf(9));
  await service.feeds(FEED, '--undo', meterFile(9));
  await service.expectSameAsMerge(['--hold']);
});

it('makes none where a setting or redaction says so, and makes it later from results or inputs', async () => {
  const files = [
    { match: 'a/*', dataset: false },
    { match: 'b/*', redact: true },
    { match: 'c/*', outputs: ['report'] },
  ];
  const service = await running({ files }, []);
  for (const folder of 'abc')
    for (const day of [1, 2, 3]) service.drop(`${folder}/${meterFile(day)}`, meterDay(day));
  const merged = (folder: string) =>
    service.feedWhen(({ dataset }) => dataset?.rows === rowsOf(3), `${folder}/${FEED}`);
  for (const folder of 'ab')
    await service.feedWhen(({ deliveries }) => deliveries === 3, `${folder}/${FEED}`);
  await merged('c');
  expect(
    ['a', 'b'].filter((name) => existsSync(join(service.out, `datasets/${name}_meter`))),
  ).toEqual([]);

  await service.worker.stop('SIGTERM');
  rmSync(join(service.inbox, 'a'), { recursive: true });
  writeFileSync(
    join(service.folder, 'csvmill.json'),
    JSON.stringify({ files: files.map((rule) => ({ ...rule, dataset: true })) }),
  );
  service.work();
  await merged('a');
  await merged('b');
});

it('analyses files without DuckDB, and says once why there is no dataset', async () => {
  const service = await feedService(FEED);
  const hook = join(service.folder, 'without-duckdb.cjs');
  writeFileSync(
    hook,
    `const open = process.dlopen;
    process.dlopen = (module, path, ...rest) => { if (path.includes('duckdb')) throw new Error('wrong ELF class'); open(module, path, ...rest); };`,
  );
  service.watch();
  const worker = service.work([], { NODE_OPTIONS: `--require ${JSON.stringify(hook)}` });
  for (const folder of ['', 'b/'])
    for (const day of [1, 2, 3]) service.drop(folder + meterFile(day), meterDay(day));
  for (const name of [FEED, `b/${FEED}`]) {
    const feed = await service.feedWhen(
      ({ datasetProblem, deliveries }) => datasetProblem && deliveries === 3,
      name,
    );
    expect(feed.datasetProblem).toMatch(/need DuckDB.*wrong ELF class/);
  }
  expect(worker.log.match(/need DuckDB/g)).toHaveLength(1);
});

it.skipIf(!hasS3)('keeps the same dataset in a bucket', async () => {
  const service = await bucketService(s3);
  service.watch();
  service.work();
  const inbox = temporaryFolder();
  for (const [days, rows] of [
    [[1, 2, 4], 78],
    [[3, 5], rowsOf(5)],
  ]) {
    for (const day of days) {
      writeFileSync(join(inbox, meterFile(day)), meterDay(day));
      await service.storage.inbox.write(meterFile(day), meterDay(day));
    }
    await until(async () => (await readFeed(service.client, FEED))?.dataset?.rows === rows);
  }
  const { dataset } = await until(async () => {
    const feed = await readFeed(service.client, FEED);
    return feed.dataset.reportedAt && feed;
  });
  const copy = temporaryFolder();
  await downloadFolder(
    await testStorage(dataset.folder.replace(/\/meter$/, ''), s3.endpoint),
    'meter',
    copy,
  );
  expect(await contentOf(copy)).toEqual(
    await contentOf((await merge(inbox, temporaryFolder())).folder),
  );
});
