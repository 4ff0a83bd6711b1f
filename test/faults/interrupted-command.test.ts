import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { BIN, csvmill } from '../support/command.js';
import { contentsOf, temporaryFolder } from '../support/folder.js';
import { until } from '../support/service.js';
import { weatherTable } from '../support/tables.js';

const TABLE = weatherTable(1, 80_000);
/** Preloaded: the first write into a scratch folder keeps its thread busy for `BUSY_MS`. */
const STAY_BUSY = `
const fs = require('node:fs');
const { openSync } = fs;
let isFirst = true;
fs.openSync = (path, ...rest) => {
  const descriptor = openSync(path, ...rest);
  if (isFirst && /csvmill-(?!test)/.test(path) && /w/.test(rest[0])) {
    isFirst = false;
    fs.writeSync(2, 'busy');
    for (const end = Date.now() + Number(process.env.BUSY_MS); Date.now() < end; );
  }
  return descriptor;
};`;

async function interrupt(signal: NodeJS.Signals, args: string[], cwd: string, busyMs: number) {
  const [temporary, preload] = [temporaryFolder(), temporaryFolder({ 'busy.cjs': STAY_BUSY })];
  const NODE_OPTIONS = `--require ${join(preload, 'busy.cjs')}`;
  const env = { ...process.env, NODE_OPTIONS, TMPDIR: temporary, BUSY_MS: String(busyMs) };
  const before = [readdirSync(cwd), contentsOf(cwd)];
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await until(() => stderr.includes('busy'));
  child.kill(signal);
  await until(() => child.exitCode !== null || child.signalCode !== null, 15);
  expect(await closed).toEqual([130, null]);
  expect(stderr).not.toContain('a.csv');
  expect(readdirSync(temporary)).toEqual([]);
  expect([readdirSync(cwd), contentsOf(cwd)]).toEqual(before);
}

async function folderWithResults(name: string, content: string | Buffer) {
  const schema = JSON.stringify({ fields: [{ name: 'time' }] });
  const cwd = temporaryFolder({ [name]: weatherTable(2), 'schema.json': schema });
  await csvmill(['run', name], { cwd });
  writeFileSync(join(cwd, name), content);
  return cwd;
}

it.each([
  ['SIGTERM', 'run a.csv.gz'],
  ['SIGINT', 'run .'],
  ['SIGTERM', 'run a.csv.gz --combine all'],
  ['SIGTERM', 'inspect a.csv.gz'],
  ['SIGINT', 'inspect --deep a.csv.gz'],
  ['SIGTERM', 'read a.csv.gz'],
  ['SIGTERM', 'validate a.csv.gz --schema schema.json'],
  ['SIGTERM', 'compare a.csv.gz.results a.csv.gz'],
] as const)('%s ends "%s" within a long task, and leaves all as it was', async (signal, line) => {
  const cwd = await folderWithResults('a.csv.gz', gzipSync(TABLE));
  await interrupt(signal, line.split(' '), cwd, 600_000);
});

it('SIGTERM ends "run" within a long task of a small table with many columns', async () => {
  const line = `${Array.from({ length: 300 }, (_, column) => column).join()}\n`;
  const cwd = await folderWithResults('a.csv', line.repeat(200));
  await interrupt('SIGTERM', ['run', 'a.csv'], cwd, 600_000);
});

it.each(['run a.csv', 'inspect --deep a.csv'])(
  'SIGTERM ends "%s" of a small file after the task under way',
  async (line) => {
    await interrupt('SIGTERM', line.split(' '), await folderWithResults('a.csv', TABLE), 2000);
  },
);

it('gives the same output and exit code on a thread', async () => {
  const cwd = temporaryFolder({ 'a.csv.gz': gzipSync(TABLE), 'a.csv': TABLE });
  const read = (name: string) => csvmill(['read', name, 'missing.csv'], { cwd });
  expect(await read('a.csv.gz')).toEqual({ ...(await read('a.csv')), code: 1 });
  expect((await csvmill(['run', 'a.csv.gz', '--jobs', 'many'], { cwd })).code).toBe(2);
});

it('SIGTERM ends "merge" while DuckDB works, and leaves no scratch folder', async () => {
  const cwd = temporaryFolder({ 'a-1.csv.gz': gzipSync(TABLE) });
  const child = spawn(process.execPath, [BIN, 'merge', 'a-1.csv.gz'], { cwd, stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  const datasets = join(cwd, 'results/datasets');
  const scratch = () =>
    (existsSync(datasets) ? readdirSync(datasets) : []).filter((name) => name[0] === '.');
  await until(
    () =>
      scratch().some((name) => existsSync(join(datasets, name, 'staged/data'))) ||
      existsSync(join(datasets, 'a/dataset.json')),
  );
  child.kill('SIGTERM');
  expect(await closed).toEqual([null, 'SIGINT']);
  expect(scratch()).toEqual([]);
});
