// Installs csvmill as its users do. This needs the npm registry and takes minutes, so it is run by
// `npm run test:package` and not by `npm test`.
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../support/folder.js';
import { until } from '../support/service.js';
import { launch } from '../support/started.js';

vi.setConfig({ testTimeout: 600_000 });

/** Node's own warnings, and npm's about our packages. Those about the user's npm settings pass. */
const WARNING =
  /\(node:\d+\).*Warning|npm warn (?!Unknown \w+ config|skipping integrity|install-scripts)/i;

async function run(cwd: string, program: string, ...args: string[]) {
  const { stdout, stderr } = await promisify(execFile)(program, args, { cwd, maxBuffer: 1 << 26 });
  expect(stderr).not.toMatch(WARNING);
  return stdout;
}

const PROGRAM = `
import { startWorker, UsageError, type Analyzer, type Profile } from 'csvmill';
export const rowsOf = (profile: Profile): number => profile.rows;
// @ts-expect-error This fails only if the types really resolve.
export const wrong = (profile: Profile): string => profile.rows;
// @ts-expect-error Likewise for the settings.
export const worker = () => startWorker({ redis: 'url', missing: 'guess' });
export const analyzer: Analyzer = { name: 'rows', version: 1, analyze: ({ profile }) => profile.rows };
// @ts-expect-error Likewise for what an analyzer is given.
export const mistyped: Analyzer['analyze'] = ({ column }) => column(0);
console.log(new UsageError('').name);
`;

/** The working tree as a repository of its own, so that uncommitted work is checked too. */
const repository = fs.mkdtempSync(join(tmpdir(), 'csvmill-source-'));
afterAll(() => fs.rmSync(repository, { recursive: true }));
beforeAll(async () => {
  const files = await run('.', 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => fs.existsSync(name))) {
    fs.cpSync(file, join(repository, file));
  }
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '.');
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@localhost'];
  await run(repository, 'git', ...author, 'commit', '--no-gpg-sign', '-qm', 'Source');
});

async function clone() {
  const folder = temporaryFolder();
  await run(folder, 'git', 'clone', repository, '.');
  return folder;
}

async function expectStartToWork(command: string[], cwd: string) {
  const service = launch([...command, '--port=0'], cwd);
  const [, url] = await service.says(
    /Dashboard +(http:\S+)[^]*example table is ready[^]*dataset plant_meter/,
  );
  for (const path of ['/', '/queues', '/results/greenhouse.csv.results/report.html']) {
    expect((await fetch(url + path)).status).toBe(200);
  }
  fs.writeFileSync(join(cwd, 'inbox/dropped.csv'), 'a,b\n1,2\n3,4\n');
  await until(() => fs.existsSync(join(cwd, 'results/dropped.csv.results/report.html')));
  await service.pressCtrlC();
  expect(service.output).not.toMatch(WARNING);
  await expect(fetch(url)).rejects.toThrow();
}

/** The Node of `engines`. The Node that runs this test may be a later one. */
const OLDEST_NODE = '20.19.0';
/**
 * The package carries its dependencies as they are locked here, so no later release can change them.
 * It cannot carry bullmq, whose parser has a package for each platform: with only one of those, the
 * user's `npm ci` fails. DuckDB has such packages too. So these two and bullmq's peer ioredis are pinned,
 * and they pin all but the following.
 */
const NOT_LOCKED = /^(luxon|ms|(@msgpackr-extract\/)?msgpackr-extract.*|detect-libc|node-gyp-.*)$/;

async function expectLockedTree(cwd: string) {
  const query = async (selector: string): Promise<{ name: string; version: string }[]> =>
    JSON.parse(await run(cwd, 'npm', 'query', `#csvmill ${selector}`));
  const fits = `:semver(${OLDEST_NODE}, :attr(engines, [node]))`;
  expect(await query(`:attr(engines, [node]):not(${fits})`)).toEqual([]);
  expect((await query(fits)).length).toBeGreaterThan(20);

  const { packages } = JSON.parse(fs.readFileSync('package-lock.json', 'utf8'));
  const locked = Object.keys(packages).map(
    (path) => `${path.split('node_modules/').at(-1)}@${packages[path].version}`,
  );
  const installed = (await query('*')).filter(({ name }) => !NOT_LOCKED.test(name));
  const ids = installed.map(({ name, version }) => `${name}@${version}`);
  expect(ids.filter((id) => !locked.includes(id))).toEqual([]);
}

async function expectInstallToWork(source: string) {
  const cwd = temporaryFolder({
    'package.json': '{"type": "module"}',
    '.npmrc': 'engine-strict=true',
    'a.csv': 'a,b\n1,2\n3,4\n',
    'program.ts': PROGRAM,
  });
  await run(cwd, 'npm', 'install', '--no-audit', '--prefer-offline', source, '@types/node@20');
  await expectLockedTree(cwd);
  await run(cwd, 'npm', 'ci', '--dry-run', '--no-audit', '--ignore-scripts');
  const bin = join(cwd, 'node_modules/.bin/csvmill');
  await run(cwd, bin, 'run', 'a.csv');
  expect(fs.existsSync(join(cwd, 'a.csv.results/report.html'))).toBe(true);
  const compared = await run(cwd, bin, 'compare', 'a.csv', 'a.csv', '--key', 'a', '--json');
  expect(JSON.parse(compared).rows, 'DuckDB loads').toMatchObject({ unchanged: 2 });
  const examples = 'node_modules/csvmill/examples';
  const analyzer = `${examples}/analyzers/process-capability.js`;
  await run(cwd, bin, 'run', `${examples}/greenhouse.csv`, '--out', 'own', '--analyzers', analyzer);
  const profile = fs.readFileSync(join(cwd, 'own/greenhouse.csv.results/profile.json'), 'utf8');
  expect(JSON.parse(profile).custom.capability[0].cpk).toBeGreaterThan(0);
  await expectStartToWork([bin, 'start'], cwd);
  const flags = ['--strict', '--module', 'nodenext', '--types', 'node', 'program.ts'];
  const complaints = await run(cwd, resolve('node_modules/.bin/tsc'), ...flags).catch(
    ({ stdout }) => stdout,
  );
  expect(complaints).toBe('');
  expect(await run(cwd, process.execPath, 'program.js')).toBe('UsageError\n');
}

it('carries every dependency in its package, or pins it', () => {
  const { dependencies, bundleDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const others = Object.entries(dependencies).filter(
    ([name]) => !bundleDependencies.includes(name),
  );
  const exact = expect.stringMatching(/^\d+\.\d+\.\d+(-r\.\d+)?$/);
  expect(Object.fromEntries(others)).toEqual({
    '@duckdb/node-api': exact,
    bullmq: exact,
    ioredis: exact,
  });
});

it('starts from a fresh clone with npm start alone, and works from its npm pack', async () => {
  const folder = await clone();
  await expectStartToWork(['npm', 'start', '--'], folder);
  expect(await run(folder, 'git', 'status', '--porcelain')).toBe('');
  const tarball = (await run(folder, 'npm', 'pack', '--silent')).trim();
  await expectInstallToWork(join(folder, tarball));
});

it('works when installed from a git URL', () => expectInstallToWork(`git+file://${repository}`));
