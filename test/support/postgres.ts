import { execFile, execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { reservePort } from './ports.js';
import { until } from './service.js';
import { findTool } from './tools.js';

const initdb = findTool('postgres');
export const hasPostgres = initdb !== undefined;

/** It has to be percent-encoded, so a leak may take either form. Both contain `SECRET`. */
export const PASSWORD = 'SECRET/p@ss';

const programOf = (name: string) => join(dirname(realpathSync(initdb as string)), name);

/** PostgreSQL refuses to run as root. */
function account() {
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
  return process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
}

/** The rows of the last statement, as arrays. */
async function query(url: string, sql: string): Promise<unknown[][]> {
  const client = new pg.Client(url).on('error', () => undefined);
  try {
    await client.connect();
    return [await client.query({ text: sql, rowMode: 'array' })].flat().at(-1)?.rows ?? [];
  } finally {
    await client.end();
  }
}

export type TestPostgres = Awaited<ReturnType<typeof startPostgres>>;
export type TestDatabase = Awaited<ReturnType<TestPostgres['newDatabase']>>;

/** A real server on a free loopback port. The caller ends it with `close`. Needs no test runner. */
export async function startPostgres() {
  const [folder, user] = [mkdtempSync(join(tmpdir(), 'csvmill-postgres-')), account()];
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  writeFileSync(join(folder, 'password'), PASSWORD, { mode: 0o644 });
  await promisify(execFile)(
    programOf('initdb'),
    [
      '-D',
      'data',
      '-U',
      'admin',
      '--pwfile=password',
      '-A',
      'scram-sha-256',
      '-E',
      'UTF8',
      '--no-locale',
      '--no-sync',
    ],
    options,
  );
  const port = await reservePort();
  const urlOf = (role: string, database: string) =>
    `postgres://${role}:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${database}`;
  const admin = urlOf('admin', 'postgres');
  // A zone other than UTC shows any time that depends on it.
  const settings = [
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    'fsync=off',
    'timezone=Asia/Kolkata',
  ];
  const args = ['-D', 'data', '-p', String(port), ...settings.flatMap((one) => ['-c', one])];
  let server: ChildProcess;
  const isRunning = () => server.exitCode === null && server.signalCode === null;

  /** After a crash, the server refuses to start until the last of its old processes has gone. */
  async function start() {
    const launch = () =>
      (server = spawn(programOf('postgres'), args, { ...options, stdio: 'ignore' }));
    launch();
    await until(() => (isRunning() || launch()) && query(admin, 'select 1').catch(() => false));
  }

  /** Each of its processes leads a group of its own, so they are signalled one by one. */
  function signal(name: NodeJS.Signals) {
    if (!isRunning()) return;
    const all = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' });
    const pairs = all
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number));
    server.kill(name);
    for (const [pid] of pairs.filter(([, parent]) => parent === server.pid)) {
      try {
        process.kill(pid, name);
      } catch {
        // It has just ended.
      }
    }
  }

  async function stop(name: NodeJS.Signals) {
    if (!isRunning()) return;
    const exited = once(server, 'exit');
    if (name === 'SIGKILL') signal(name);
    else server.kill(name);
    await exited;
  }

  const onExit = () => server.kill('SIGQUIT');
  process.once('exit', onExit);
  await start();
  await query(admin, `create role loader login password ${pg.escapeLiteral(PASSWORD)}`);
  let count = 0;
  return {
    start,
    signal,
    crash: () => stop('SIGKILL'),
    /** It belongs to an ordinary user. Its text is not ordered by bytes. */
    async newDatabase(how = "locale_provider icu icu_locale 'en'") {
      const name = `database_${++count}`;
      await query(admin, `create database ${name} owner loader template template0 ${how}`);
      const url = urlOf('loader', name);
      return {
        url,
        query: (sql: string) => query(url, sql),
        asAdmin: (sql: string) => query(urlOf('admin', name), sql),
        /** Runs a client such as `pg_dump` on it. */
        run: (program: string, ...more: string[]) =>
          promisify(execFile)(programOf(program), ['--dbname', url, ...more]),
      };
    },
    async close() {
      signal('SIGCONT');
      // Unlike a kill, this frees its shared memory.
      await stop('SIGQUIT');
      process.off('exit', onExit);
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
