import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readDataset } from '@csvmill/datasets';
import { openStorage } from '@csvmill/pipeline';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { isListening } from '../../apps/cli/src/private-redis/is-listening.js';
import { BIN, csvmill } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { reservePort } from '../support/ports.js';
import { startRedis } from '../support/redis.js';
import { QUICK, until } from '../support/service.js';
import { launch } from '../support/started.js';

const TABLE = 'a,b\n1,2\n3,\n5,6\n';
const RUNNING = /Dashboard +(http:\S+)/;

const start = (cwd: string, args: string[] = [], env = {}) =>
  launch([process.execPath, BIN, 'start', '--port=0', ...args], cwd, { ...QUICK, ...env });

const addressIn = (cwd: string) =>
  JSON.parse(fs.readFileSync(join(cwd, '.csvmill/redis.json'), 'utf8'));

function connect(port: number, password?: string) {
  const client = new Redis({ host: '127.0.0.1', port, password, enableReadyCheck: false });
  onTestFinished(() => client.disconnect());
  return client.on('error', () => undefined);
}

const profileIn = (cwd: string, file: string) =>
  until(() => {
    const path = join(cwd, 'results', `${file}.results`, 'profile.json');
    return fs.existsSync(path) && JSON.parse(fs.readFileSync(path, 'utf8'));
  });

it('analyses the examples on the first start, is found by status, and stops on Ctrl-C', async () => {
  const cwd = temporaryFolder();
  const service = start(cwd);
  const [, report] = await service.says(/ready:\s+(file:\S+)/);
  expect(fs.readFileSync(fileURLToPath(report), 'utf8')).toContain('air temperature');
  const { columns } = await profileIn(cwd, 'greenhouse.csv');
  expect(columns[2]).toMatchObject({ unit: '°C', missing: 2, forecast: { period: 24 } });
  await until(async () => (await csvmill(['status'], { cwd })).stdout.includes('13 done'));
  await service.says(/12 deliveries in inbox.plant are merged into the dataset plant_meter/);
  const dataset = await readDataset(await openStorage(join(cwd, 'results'), {}), 'plant_meter');
  expect(dataset).toMatchObject({ rows: 12 * 24 * 3, mode: 'upsert', key: ['time', 'meter'] });
  const [, sql] = await service.says(/csvmill query "(.*)"/);
  expect((await csvmill(['query', sql], { cwd })).stdout).toMatch(/kiln +288/);
  // Without a next expected time, it cannot turn late.
  expect(JSON.parse((await csvmill(['feeds', '--json'], { cwd })).stdout)).toMatchObject([
    { nextExpectedAt: null, alerts: [{ kind: 'missing', file: 'plant/meter-20250314.csv' }] },
  ]);

  const second = await csvmill(['start', '--port=0'], { cwd });
  expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining('already running') });

  expect(await service.pressCtrlC()).toBe(0);
  expect(await isListening(addressIn(cwd).port)).toBe(false);
  const after = await csvmill(['status'], { cwd });
  expect(after).toMatchObject({ code: 2, stderr: expect.stringContaining('csvmill start') });

  for (const example of ['greenhouse.csv', 'plant'])
    fs.rmSync(join(cwd, 'inbox', example), { recursive: true });
  await start(cwd).says(RUNNING);
  expect(fs.readdirSync(join(cwd, 'inbox'))).toEqual([]);
});

it('keeps its Redis private and durable, and hands its flags to the roles', async () => {
  const cwd = temporaryFolder({ 'inbox/a.csv': TABLE });
  const service = start(cwd, ['--missing', 'zero']);
  await service.says(RUNNING);
  const { port, password } = addressIn(cwd);
  await expect(connect(port).get('x')).rejects.toThrow(/NOAUTH/);
  const setting = async (name: string) =>
    ((await connect(port, password).config('GET', name)) as string[])[1];
  expect(await Promise.all(['bind', 'appendonly', 'maxmemory-policy'].map(setting))).toEqual([
    '127.0.0.1',
    'yes',
    'noeviction',
  ]);
  expect(fs.statSync(join(cwd, '.csvmill')).mode & 0o077).toBe(0);
  expect((await profileIn(cwd, 'a.csv')).columns[1].stats.min).toBe(0);
  expect(fs.readdirSync(join(cwd, 'inbox'))).toEqual(['a.csv']);
  expect(service.output).not.toContain(password);
});

it('restarts Redis and each role that dies, and leaves nothing when it is killed itself', async () => {
  const cwd = temporaryFolder();
  const service = start(cwd, ['--no-example']);
  const [, dashboard] = await service.says(RUNNING);
  const { port, password } = addressIn(cwd);
  const info = await connect(port, password).info('server');
  process.kill(Number(/process_id:(\d+)/.exec(info)?.[1]), 'SIGKILL');
  await service.says(/private Redis died/);
  for (const role of ['watcher', 'worker', 'dashboard']) {
    const [, pid] = await service.says(new RegExp(`"pid":(\\d+)[^\\n]*"name":"${role}"`));
    process.kill(Number(pid), 'SIGKILL');
    await service.says(new RegExp(`The ${role} died`));
  }
  fs.mkdirSync(join(cwd, 'inbox'), { recursive: true });
  fs.writeFileSync(join(cwd, 'inbox/a.csv'), TABLE);
  expect((await profileIn(cwd, 'a.csv')).rows).toBe(3);
  await until(() =>
    fetch(`${dashboard}/healthz`).then(
      ({ ok }) => ok,
      () => false,
    ),
  );

  process.kill(service.pid, 'SIGKILL');
  await service.ended;
  expect(await isListening(port)).toBe(false);

  // The next start gets past the stale lock, and past data that Redis cannot read.
  const data = join(cwd, '.csvmill/data');
  for (const entry of fs.readdirSync(data, { recursive: true, withFileTypes: true })) {
    if (entry.name.endsWith('.aof')) fs.writeFileSync(join(entry.parentPath, entry.name), 'torn\n');
  }
  await start(cwd).says(/could not read its data[^]*csvmill is running/);
  await until(async () => (await csvmill(['status'], { cwd })).stdout.includes('1 done'));
});

it('uses the Redis that it is given, and says so when that is unreachable', async () => {
  const redis = await startRedis();
  onTestFinished(redis.close);
  const cwd = temporaryFolder({ 'inbox/a.csv': TABLE });
  const service = start(cwd, ['--redis', redis.url]);
  await profileIn(cwd, 'a.csv');
  expect(fs.existsSync(join(cwd, '.csvmill'))).toBe(false);
  expect(await service.pressCtrlC()).toBe(0);

  await redis.stop();
  const again = start(cwd, ['--redis', redis.url]);
  expect(await again.ended).toBe(1);
  expect(again.output).toContain('Cannot reach Redis');
});

it('stops everything when a role cannot start', async () => {
  const service = start(temporaryFolder(), [
    `--port=${await reservePort()}`,
    '--tokens=king:0123456789abcdef',
  ]);
  expect(await service.ended).toBe(2);
  expect(service.output).toMatch(/known role[^]*The dashboard cannot start/);
});

it('names the alternatives on a machine where no Redis is to be had', async () => {
  const cwd = temporaryFolder();
  const service = start(cwd, [], { PATH: cwd, XDG_CACHE_HOME: cwd });
  expect(await service.ended).toBe(1);
  expect(service.output).toMatch(/brew install redis[^]*docker compose[^]*csvmill run/);
});
