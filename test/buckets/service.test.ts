import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { readCurrent } from '@csvmill/pipeline';
import { readFeeds } from '@csvmill/feed-store';
import { readCounters } from '@csvmill/queue';
import { describe, expect, it } from 'vitest';
import { SHORT_LOCK } from '../faults/plan.js';
import {
  bucketService,
  expectResultsOf,
  keysOf,
  publishedContents,
  sharedS3,
} from '../support/bucket-service.js';
import type { BucketService } from '../support/bucket-service.js';
import { csvmill } from '../support/command.js';
import { openDashboard } from '../support/dashboard.js';
import { hasS3 } from '../support/s3.js';
import { sha256 } from '../support/service-test.js';
import { until } from '../support/service.js';
import { flowRows, misleadingRows, workbookOf } from '../support/sheets.js';
import { seededRandom, weatherTable } from '../support/tables.js';

const s3 = sharedS3();
const STAGES = ['detect', 'clean', 'split', 'analyze', 'model', 'report'];
const PARTS = ['--part-bytes', '400000'];

async function put({ storage }: BucketService, files: Record<string, string | Buffer>) {
  for (const [key, content] of Object.entries(files)) {
    const bytes = Buffer.from(content);
    await storage.inbox.write(key, { bytes: bytes.length, chunks: Readable.from([bytes]) });
  }
}

async function untilDone(service: BucketService, files: Record<string, string | Buffer>) {
  for (const [file, content] of Object.entries(files)) {
    await until(async () => {
      const record = await service.status(file);
      if (record?.state === 'failed') throw new Error(JSON.stringify(record.error));
      return record?.state === 'done' && record.sha256 === sha256(content);
    });
  }
}

const profileOf = async ({ storage }: BucketService, file: string) =>
  JSON.parse((await publishedContents(storage.out, file))['profile.json']);

/** Readings of three stations in long form, so that tasks need columns that are not their own. */
function longTable(rows: number) {
  const random = seededRandom(1);
  const lines = Array.from({ length: rows }, (_, row) => {
    const time = new Date(Date.UTC(2024, 0, 1, Math.floor(row / 3))).toISOString();
    return `${(20 + random()).toFixed(3)},station ${row % 3},${time},${row === 7 ? -9999 : Math.floor(50 * random())}`;
  });
  return `level,station,time,count\n${lines.join('\n')}\n`;
}

describe.skipIf(!hasS3)('the service on a bucket', () => {
  it('gives the results of run, with no shared disk, while a worker is killed again and again', async () => {
    const service = await bucketService(s3);
    const files: Record<string, string | Buffer> = {
      'large.csv': weatherTable(1, 40_000),
      'packed.csv.gz': gzipSync(weatherTable(2, 12_000)),
      'two tables.csv': `${weatherTable(3)}\n\nStations\nname,height\nnorth,12\nsouth,14\neast,9\n`,
    };
    for (let seed = 4; seed < 14; seed++)
      files[`sub/${String.fromCharCode(97 + seed)}.csv`] = weatherTable(seed);
    const flags = [...SHORT_LOCK, ...PARTS];
    await put(service, files);
    service.watch();
    const steady = service.workApart(flags);
    const random = seededRandom(7);
    for (let kills = 0; kills < 6; kills++) {
      const victim = service.workApart(flags);
      await victim.logged('working');
      await sleep(100 + 700 * random());
      await victim.stop();
      await put(service, { 'sub/e.csv': (files['sub/e.csv'] = weatherTable(100 + kills)) });
    }
    await untilDone(service, files);
    await service.untilCleared();
    await expectResultsOf(service.storage.out, files, PARTS);
    await until(() => readdirSync(steady.temporary, { recursive: true }).length === 1);
    expect(await steady.stop('SIGTERM')).toBe(0);
    expect(readdirSync(steady.temporary)).toEqual([]);
  });

  it('shares a large file by ranged reads, and passes one object for each stage of a small one', async () => {
    const service = await bucketService(s3);
    const { requests } = service.proxy;
    service.watch();
    // No worker has what an earlier stage wrote.
    for (const stage of STAGES) service.workApart([...PARTS, '--stages', stage]);
    const large = { 'large.csv': longTable(60_000) };
    await put(service, large);
    await untilDone(service, large);
    const ranges = requests.filter(
      ({ method, url }) => method === 'GET' && /\/large\.csv\?/.test(url),
    );
    expect(ranges.every(({ headers }) => headers['if-match'])).toBe(true);
    expect(ranges.filter(({ headers }) => headers.range).length).toBeGreaterThan(5);
    await expectResultsOf(service.storage.out, large, PARTS);

    await service.untilCleared();
    requests.length = 0;
    const small = { 'small.csv': weatherTable(1) };
    await put(service, small);
    await untilDone(service, small);
    const packs = requests.filter(
      ({ method, url }) => method === 'PUT' && url.includes('/scratch-'),
    );
    expect(packs.map(({ url }) => /(\w+)[-\d]*\?/.exec(url)?.[1])).toEqual(STAGES.slice(0, -1));
    await expectResultsOf(service.storage.out, small);
  });

  it('reads long tables below one another from their one text, which no worker keeps', async () => {
    const service = await bucketService(s3);
    service.watch();
    for (const stage of STAGES) service.workApart([...PARTS, '--stages', stage]);
    const blocks = ['North', 'Harbour', 'Weir'].map((title) => `${title}\n${longTable(12_000)}`);
    const files = { 'blocks.csv': blocks.join('\n') };
    await put(service, files);
    await untilDone(service, files);
    expect((await profileOf(service, 'blocks.csv')).tables).toHaveLength(3);
    await expectResultsOf(service.storage.out, files, PARTS);
  });

  it('mixes nothing when an object is replaced in mid-run, even unseen by the watcher', async () => {
    const service = await bucketService(s3);
    await put(service, { 'a.csv': weatherTable(1, 30_000) });
    const watcher = service.watch();
    service.workApart([...PARTS, '--stages', 'detect']);
    await until(async () => (await service.status('a.csv'))?.stage === 'clean');
    await watcher.stop();
    const files = { 'a.csv': weatherTable(2, 30_000) };
    await put(service, files);
    await service.workApart(PARTS).logged('changed; starting over');
    service.watch();
    await untilDone(service, files);
    await expectResultsOf(service.storage.out, files, PARTS);
  });

  it('does not let a run that was held up replace a newer one', async () => {
    const service = await bucketService(s3);
    let release: ((fault: undefined) => void) | undefined;
    service.proxy.spoil(({ method, url }) =>
      method === 'PUT' && url.includes('current.json') && !release
        ? new Promise((done) => (release = done))
        : undefined,
    );
    service.watch();
    service.workApart();
    await put(service, { 'a.csv': weatherTable(1) });
    const letGo = await until(() => release);
    const files = { 'a.csv': weatherTable(2) };
    await put(service, files);
    await untilDone(service, files);
    letGo(undefined);
    await service.untilCleared();
    await expectResultsOf(service.storage.out, files);
  });

  it('gets through throttling, server errors and cut connections', async () => {
    const service = await bucketService(s3);
    const random = seededRandom(3);
    const faults = [
      { status: 503, code: 'SlowDown' },
      { status: 500, code: 'InternalError' },
      'cut',
      'lose-answer',
    ] as const;
    await service.workApart(SHORT_LOCK).logged('working');
    service.proxy.spoil(() => faults[Math.floor(25 * random())]);
    const files = {
      'a.csv': weatherTable(1),
      'b.csv': weatherTable(2),
      'c.csv': weatherTable(3, 5000),
    };
    await put(service, files);
    service.watch();
    await untilDone(service, files);
    await service.untilCleared();
    await expectResultsOf(service.storage.out, files);
  });

  it('fails a file with the remedy while it may not write, and takes it up again by itself', async () => {
    const service = await bucketService(s3);
    await service.workApart([...SHORT_LOCK, '--attempts', '1']).logged('working');
    service.proxy.spoil(({ method }) =>
      method === 'PUT' ? { status: 403, code: 'AccessDenied' } : undefined,
    );
    await put(service, { 'a.csv': weatherTable(1) });
    service.watch();
    expect((await service.reach('a.csv', 'failed')).error).toMatchObject({
      code: 'bucket-error',
      message: expect.stringContaining('access is denied'),
    });
    service.proxy.reset();
    await service.reach('a.csv', 'done');
  });

  it('fails an archived object at once, and no file that would be compared with it', async () => {
    const service = await bucketService(s3);
    const archive = (pattern: RegExp) =>
      service.proxy.spoil(({ method, url }) =>
        method === 'GET' && pattern.test(url)
          ? { status: 403, code: 'InvalidObjectState' }
          : undefined,
      );
    archive(/\/day-1\.csv\?/);
    await put(service, { 'day-1.csv': weatherTable(1) });
    const worker = service.workApart(['--feed']);
    service.watch();
    expect((await service.reach('day-1.csv', 'failed')).error).toMatchObject({
      code: 'archived-object',
      remedy: expect.stringContaining('Restore it'),
    });
    expect(worker.log).not.toContain('trying again');

    const ended = (file: string) =>
      until(async () => /done|failed/.exec((await service.status(file))?.state ?? '')?.[0]);
    await put(service, { 'day-2.csv': weatherTable(2) });
    expect(await ended('day-2.csv')).toBe('done');
    archive(/\/day-1\.csv\?|\/day-2\.csv\.results\/.+\//);
    await put(service, { 'day-3.csv': weatherTable(3) });
    expect(await ended('day-3.csv')).toBe('done');
  });

  it.each([{ inbox: 'inbox' }, { out: 'results' }])(
    'works with a folder as %o, and compares a replaced file',
    async (places) => {
      const service = await bucketService(s3, places);
      service.watch();
      service.workApart(PARTS);
      service.workApart(PARTS);
      for (const seed of [1, 2]) {
        const files = { 'a.csv': weatherTable(seed, 15_000) };
        await put(service, files);
        await untilDone(service, files);
        await expectResultsOf(service.storage.out, files, PARTS);
      }
      expect((await profileOf(service, 'a.csv')).drift).toMatchObject({ against: 'replaced' });
    },
  );

  it('keeps the last whole delivery while a file grows, and compares with it in the end', async () => {
    const service = await bucketService(s3, { inbox: 'inbox' });
    service.watch(['--max-wait-seconds', '1', '--rest-seconds', '0.6']);
    service.workApart();
    service.drop('a.csv', weatherTable(1));
    await service.reach('a.csv', 'done');
    const [head, ...rows] = weatherTable(2, 3000).split(/(?<=\n)/);
    service.drop('a.csv', head);
    await until(async () => {
      appendFileSync(join(service.inbox, 'a.csv'), rows.shift() ?? '');
      return (await readCurrent(service.storage.out, 'a.csv.results'))?.lastWhole;
    });
    await until(async () => (await service.status('a.csv'))?.summary?.drift);
    expect((await profileOf(service, 'a.csv')).drift.old.sha256).toBe(sha256(weatherTable(1)));
    await service.untilCleared();
  });

  it('reads a sheet again with its own settings, on a worker that lacks its text', async () => {
    const service = await bucketService(s3);
    const files = { match: '*', byTable: [{ name: 'South', skipLines: 2 }] };
    writeFileSync(join(service.folder, 'csvmill.json'), JSON.stringify({ files: [files] }));
    service.watch();
    for (const stages of ['detect', 'clean', 'split,analyze,model,report'])
      service.workApart(['--stages', stages]);
    const body = workbookOf({ South: misleadingRows(30_000), North: flowRows(9) });
    await put(service, { 'a.xlsx': body });
    await service.reach('a.xlsx', 'done');
    expect((await profileOf(service, 'a.xlsx')).tables).toMatchObject([
      { rows: 30_000 },
      { rows: 9 },
    ]);
  });

  it('serves status, reruns, feeds, corrections and reports, and rebuilds an emptied Redis', async () => {
    const service = await bucketService(s3);
    const { client, storage, env, folder: cwd } = service;
    const command = async (...args: string[]) => (await csvmill(args, { cwd, env })).stdout;
    service.watch();
    service.workApart(['--feed']);
    const dashboard = await openDashboard(service);
    const files = Object.fromEntries(
      [8, 9, 10].map((day) => [`day-${day}.csv`, weatherTable(day)]),
    );
    for (const [file, body] of Object.entries(files)) {
      expect((await dashboard.call('PUT', `/api/upload?file=${file}`, { body })).status).toBe(200);
    }
    expect((await dashboard.call('PUT', '/api/upload?file=day-8.csv', { body: 'x' })).status).toBe(
      409,
    );
    await untilDone(service, files);
    expect((await profileOf(service, 'day-10.csv')).drift).toMatchObject({
      against: 'feed',
      old: { name: 'day-9.csv' },
    });
    expect(await command('status', `${storage.inbox.location}/day-8.csv`)).toContain(
      `${storage.out.location}/day-8.csv.results/r`,
    );

    const { report } = await dashboard.get('/api/file?file=day-8.csv');
    const html = (await publishedContents(storage.out, 'day-8.csv'))['report.html'];
    for (const path of [report, '/results/day-8.csv.results/report.html']) {
      expect(Buffer.from((await dashboard.call('GET', path)).text).toString('latin1')).toBe(html);
    }
    for (const path of [
      'day-8.csv.results/current.json',
      'day-8.csv.results/../day-9.csv.results/report.html',
    ]) {
      expect((await dashboard.call('GET', `/results/${path}`)).status).toBe(404);
    }
    expect((await dashboard.get('/api/downloads?file=day-8.csv')).total).toBeGreaterThan(20);
    await until(async () => (await readFeeds(client)).at(0)?.deliveries === 3);
    const { deliveries } = await dashboard.get('/api/feed/measure?feed=*&column=temperature');
    expect(deliveries.map(({ report }) => report)).toContain(report);

    service.proxy.requests.length = 0;
    await command('rerun', 'day-8.csv', '--from', 'report');
    await until(async () => (await readCounters(client)).done === 4);
    expect(
      service.proxy.requests.filter(
        ({ method, url }) => method === 'GET' && url.includes('/day-8.csv?'),
      ),
    ).toEqual([]);
    await expectResultsOf(storage.out, { 'day-8.csv': files['day-8.csv'] });

    const correction = { file: 'day-9.csv', settings: { unit: { temperature: 'K' } } };
    const preview = await dashboard.call('POST', '/api/corrections/preview', { json: correction });
    expect(preview.json().table.columns[1].unit).toBe('K');
    await dashboard.call('POST', '/api/corrections', { json: { ...correction, scope: 'file' } });
    await until(async () => (await readCounters(client)).done === 5);
    expect((await profileOf(service, 'day-9.csv')).columns[1].unit).toBe('K');
    await command('schedule', 'add', 'yearly', '--every', '52w');
    await storage.inbox.remove(['day-8.csv']);
    await service.reach('day-8.csv', 'removed');
    await service.untilCleared();

    const lasting = async () =>
      (await service.statuses()).map(({ file, state, sha256, results, summary }) => ({
        file,
        state,
        sha256,
        results,
        summary,
      }));
    // The dataset follows in its own time.
    const ofResults = async () =>
      (await keysOf(storage.out)).filter((key) => !key.includes('datasets/'));
    const [records, keys] = [await lasting(), await ofResults()];
    await client.redis.flushall();
    await until(
      async () =>
        (await lasting()).length === 3 && (await readFeeds(client)).at(0)?.deliveries === 3,
    );
    expect(await lasting()).toEqual(records);
    await until(async () => (await dashboard.get('/api/schedules')).length === 1);
    expect(await ofResults()).toEqual(keys);
  });
});
