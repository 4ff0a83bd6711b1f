import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { destinationOf, type Profile } from '@csvmill/pipeline';
import { readCounters } from '@csvmill/queue';
import { readEndings } from '../support/endings.js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { csvmill } from '../support/command.js';
import { expectSameAsRun, sha256, testService } from '../support/service-test.js';
import { QUICK, until, type Service } from '../support/service.js';
import { planFaults } from './plan.js';

// The rest is long enough that a busy machine does not make a writer seem to have stopped.
const SETTINGS = { ...QUICK, CSVMILL_REST_SECONDS: '1', CSVMILL_MAX_WAIT_SECONDS: '1.5' };
const HEADER = 'n,level,note\n';
const FILE = 'log.csv';

const rowOf = (n: number, level = 1000) => `${n},${level + (n % 7)},"one\ntwo"\n`;
const tableOf = (rows: number, level?: number) =>
  HEADER + Array.from({ length: rows }, (_, n) => rowOf(n, level)).join('');

/** Calls `write` again and again, until the returned function is called. */
function keepWriting(write: (turn: number) => void, milliseconds = 50) {
  let turn = 0;
  const timer = setInterval(() => write(turn++), milliseconds);
  const stop = () => clearInterval(timer);
  onTestFinished(stop);
  return stop;
}

/** Appends rows, and always leaves the last one cut within its quoted cell. */
function startLogger({ inbox }: Service, file = FILE, level = 1000) {
  const path = join(inbox, file);
  const cut = (n: number) => rowOf(n, level).slice(0, -3);
  fs.writeFileSync(path, HEADER + cut(0));
  const stop = keepWriting((n) => fs.appendFileSync(path, `o"\n${cut(n + 1)}`));
  return {
    stop,
    finish() {
      stop();
      fs.appendFileSync(path, 'o"\n');
    },
  };
}

function profileOf({ out }: Service, file = FILE): Profile | undefined {
  try {
    return JSON.parse(fs.readFileSync(join(destinationOf(out, file), 'profile.json'), 'utf8'));
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
  }
}

/** Waits for marked results that pass `check`, and holds them to have no damaged row. */
async function untilMarked(
  service: Service,
  check: (profile: Profile) => boolean = () => true,
  file = FILE,
) {
  const profile = await until(() => {
    const now = profileOf(service, file);
    return now?.source.growing && check(now) ? now : undefined;
  });
  expect(profile).toMatchObject({ repairedRows: 0, rejectedRows: 0, skippedRecords: 0 });
  expect(profile.drift).toBeUndefined();
  return profile;
}

async function untilWhole(service: Service, file = FILE) {
  const content = fs.readFileSync(join(service.inbox, file));
  await until(async () => {
    const record = await service.status(file);
    return record?.state === 'done' && !record.growing && record.sha256 === sha256(content);
  });
  const profile = profileOf(service, file) as Profile;
  expect(profile.source).toEqual({ name: file, bytes: content.length, sha256: sha256(content) });
  return profile;
}

/** The least and the greatest level, in thousands: one number if all rows are of one version. */
function versionsOf({ columns: [, { stats }] }: Profile) {
  return [...new Set([stats?.min, stats?.max].map((end) => Math.floor(Number(end) / 1000)))];
}

async function running(settings: object = {}) {
  const service = await testService({ ...SETTINGS, ...settings });
  const watcher = service.watch();
  await Promise.all([watcher.logged('watching'), service.work().logged('working')]);
  return { ...service, watcher };
}

describe('a file that does not rest', () => {
  it('is analysed with a mark, again as it grows, and unmarked when it rests', async () => {
    const service = await running();
    const logger = startLogger(service);
    const first = await untilMarked(service);
    expect(first.columns[2].topValues).toMatchObject([{ value: 'one\ntwo', count: first.rows }]);
    expect(await service.reach(FILE, 'done')).toMatchObject({ growing: true });
    const report = fs.readFileSync(join(destinationOf(service.out, FILE), 'report.html'), 'utf8');
    expect(report).toContain('This file is still growing.');
    const { CSVMILL_REDIS: redis, CSVMILL_PREFIX: prefix } = service.env;
    const { stdout } = await csvmill(['status', '--redis', redis, '--prefix', prefix]);
    expect(stdout).toMatch(/log\.csv +\w+ \(growing\)/);
    await untilMarked(service, ({ rows }) => rows > first.rows);
    expect(await readEndings(service.client)).toEqual([]);

    logger.finish();
    expect((await untilWhole(service)).drift).toBeUndefined();
    await expectSameAsRun(service, [FILE]);
    expect(await readEndings(service.client)).toMatchObject([{ file: FILE, state: 'done' }]);
  });

  it('finishes a run that it outgrows, and then pauses four times as long as that took', async () => {
    const service = await testService(SETTINGS);
    const plan = planFaults(service, { at: 'task', match: ' model', action: 'hold', times: 1 });
    service.watch();
    service.work([], plan.env);
    startLogger(service);
    await plan.struck();
    const held = await service.reach(FILE, 'running');
    const size = () => fs.statSync(join(service.inbox, FILE)).size;
    const before = size();
    await until(() => size() > before + 15 * rowOf(0).length);
    plan.lift();
    const done = await service.reach(FILE, 'done');
    expect(done).toMatchObject({ queuedAt: held.queuedAt, sha256: held.sha256, growing: true });

    const cost = Object.values(done.stageMilliseconds).reduce((sum, time) => sum + time);
    const next = await until(async () => {
      const queuedAt = (await service.status(FILE))?.queuedAt;
      return queuedAt !== done.queuedAt && queuedAt;
    });
    expect(Number(next) - Number(done.endedAt)).toBeGreaterThanOrEqual(4 * cost);
  });

  it('lets newly dropped files go first', async () => {
    const service = await testService(SETTINGS);
    service.watch();
    startLogger(service);
    await service.reach(FILE, 'queued');
    service.drop('new.csv', tableOf(5));
    await service.reach('new.csv', 'queued');
    service.work();
    const [growing, dropped] = await Promise.all(
      [FILE, 'new.csv'].map((file) => service.reach(file, 'done')),
    );
    expect(growing.startedAt).toBeGreaterThan(Number(dropped.startedAt));
  });

  it.each(['nothing else happens', 'the watcher restarts', 'Redis is wiped as well'])(
    'loses its mark at rest, with the same content, if %s',
    async (event) => {
      const service = await running();
      const path = join(service.inbox, FILE);
      fs.writeFileSync(path, tableOf(30));
      const stop = keepWriting((turn) => fs.utimesSync(path, 1e9 + turn, 1e9 + turn));
      const marked = await untilMarked(service);
      await service.reach(FILE, 'done');
      if (event !== 'nothing else happens') await service.watcher.stop();
      stop();
      if (event.startsWith('Redis')) await service.client.redis.flushall();
      if (event !== 'nothing else happens') service.watch();
      expect((await untilWhole(service)).source.sha256).toBe(marked.source.sha256);
    },
  );

  it('waits without failing while it has no whole row', async () => {
    const service = await running({ CSVMILL_MAX_WAIT_SECONDS: '0.2' });
    const path = join(service.inbox, FILE);
    fs.writeFileSync(path, `${HEADER}0,1000,`);
    const stop = keepWriting(() => fs.appendFileSync(path, 'x'));
    // More often than a file that keeps changing under its runs is started over.
    await until(() => service.watcher.log.split('still growing').length > 8);
    expect(await service.reach(FILE, 'waiting')).toMatchObject({ results: null, earlierRuns: [] });
    await until(() => service.roles.some(({ log }) => log.includes('has no row yet')));
    stop();
    fs.appendFileSync(path, '\n');
    expect((await untilWhole(service)).rows).toBe(1);
    expect(await readCounters(service.client)).toMatchObject({ done: 1, failed: 0 });
  });

  it('reports a lasting failure once', async () => {
    const service = await running({ CSVMILL_MAX_WAIT_SECONDS: '0.2' });
    keepWriting(() => fs.appendFileSync(join(service.inbox, FILE), '%PDF-1.7\n'));
    await until(async () => (await service.status(FILE))?.earlierRuns.length === 2);
    expect(await readEndings(service.client)).toMatchObject([{ state: 'failed' }]);
  });

  it('is marked while its reserved space is being filled', async () => {
    const service = await running();
    const [path, content] = [join(service.inbox, FILE), tableOf(5000)];
    fs.writeFileSync(path, Buffer.alloc(content.length));
    const fill = (size: number) => fs.writeFileSync(path, content.slice(0, size), { flag: 'r+' });
    const stop = keepWriting((turn) => fill(11 * turn));
    const part = await untilMarked(service);
    expect(part.rows).toBeLessThan(5000);
    expect(versionsOf(part)).toEqual([1]);
    stop();
    fill(content.length);
    expect((await untilWhole(service)).rows).toBe(5000);
    expect(await readCounters(service.client)).toMatchObject({ done: 1, failed: 0 });
  });

  it('counts as growing though it rests between appends, and never drifts from itself', async () => {
    const service = await running({ CSVMILL_REST_SECONDS: '0.1', CSVMILL_MAX_WAIT_SECONDS: '4' });
    const path = join(service.inbox, FILE);
    fs.writeFileSync(path, tableOf(200));
    await untilWhole(service);
    const block = (turn: number) => tableOf(200, 2000 + 1000 * turn).slice(HEADER.length);
    const stop = keepWriting((turn) => fs.appendFileSync(path, block(turn)), 1000);
    await untilMarked(service);
    const { done } = await readCounters(service.client);
    await sleep(2000);
    expect(await service.status(FILE)).toMatchObject({ growing: true });
    expect(await readCounters(service.client)).toMatchObject({ done, drifted: 0 });
    stop();
    expect((await untilWhole(service)).drift).toBeUndefined();
  });

  it('counts as growing if an append drops a run older than the maximum wait', async () => {
    const service = await testService(SETTINGS);
    service.watch();
    service.drop(FILE, tableOf(5));
    const { since } = await service.reach(FILE, 'queued');
    await until(() => Date.now() > since + 1600);
    fs.appendFileSync(join(service.inbox, FILE), rowOf(5));
    await service.roles[0].logged('still growing');
    service.work();
    expect((await untilWhole(service)).rows).toBe(6);
  });

  it('is compared at rest with the delivery that it replaced', async () => {
    const service = await running();
    service.drop(FILE, tableOf(300, 5000));
    const old = await untilWhole(service);
    const logger = startLogger(service);
    await untilMarked(service);
    logger.finish();
    const { drift } = await untilWhole(service);
    expect(drift).toMatchObject({ against: 'replaced', old: { sha256: old.source.sha256 } });
    expect(drift?.drifted).toContain('level');
    expect(fs.readdirSync(join(service.out, '.csvmill/last-whole'))).toEqual([]);
  });

  it('is passed over by the next file of its feed, also after it has gone', async () => {
    const service = await running({ CSVMILL_FEED: 'true' });
    service.drop('day-1.csv', tableOf(50));
    const logger = startLogger(service, 'day-2.csv');
    await untilMarked(service, undefined, 'day-2.csv');
    service.drop('day-3.csv', tableOf(51));
    expect((await untilWhole(service, 'day-3.csv')).drift?.old.name).toBe('day-1.csv');
    logger.stop();
    fs.rmSync(join(service.inbox, 'day-2.csv'));
    expect(await service.reach('day-2.csv', 'removed')).toMatchObject({ growing: true });
    service.drop('day-2b.csv', tableOf(52));
    expect((await untilWhole(service, 'day-2b.csv')).drift?.old.name).toBe('day-1.csv');
  });

  it.each([
    ['rotated', 'openSync', ' detect .*scratch'],
    ['truncated', 'openSync', ' detect .*scratch'],
    ['truncated', 'task', ' clean'],
  ] as const)('is never a mix of two versions if %s at %s%s', async (how, at, match) => {
    const service = await testService(SETTINGS);
    const plan = planFaults(service, { at, match, action: 'hold', times: 1 });
    service.watch();
    service.work([], plan.env);
    const path = join(service.inbox, FILE);
    const old = startLogger(service);
    await plan.struck();
    old.stop();
    if (how === 'rotated') fs.renameSync(path, `${path}.1`);
    const logger = startLogger(service, FILE, 2000);
    plan.lift();
    await untilMarked(service, (profile) => {
      expect(versionsOf(profile)).toHaveLength(1);
      return versionsOf(profile)[0] === 2;
    });
    logger.finish();
    const whole = await untilWhole(service);
    expect([versionsOf(whole), whole.drift]).toEqual([[2], undefined]);
    expect(await readCounters(service.client)).toMatchObject({ failed: 0 });
  });
});
