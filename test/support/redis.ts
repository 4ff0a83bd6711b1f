import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findRedisProgram } from '../../apps/cli/src/private-redis/redis-program.js';
import { reservePort } from './ports.js';

export interface RedisOptions {
  password?: string;
  /** Paths of PEM files. The port then speaks TLS only, and `url` starts with `rediss:`. */
  tls?: { cert: string; key: string };
  /** Further arguments of redis-server, which win over the usual ones. */
  args?: string[];
  /** Lines of configuration, which make the server a Sentinel. */
  sentinel?: string[];
}

/** A self-signed certificate for 127.0.0.1, as the paths of two files in the folder. */
export function makeCertificate(folder: string) {
  const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1', '-out', cert, '-keyout', key];
  execFileSync('openssl', [...request.split(' '), ...names], { stdio: 'ignore' });
  return { cert, key };
}

export type TestRedis = Awaited<ReturnType<typeof startRedis>>;

function argumentsFor(
  port: number,
  folder: string,
  { password, tls, args = [], sentinel }: RedisOptions,
) {
  const file = join(folder, 'sentinel.conf');
  if (sentinel) writeFileSync(file, sentinel.join('\n'));
  const listening = tls
    ? { port: 0, 'tls-port': port, 'tls-cert-file': tls.cert, 'tls-key-file': tls.key }
    : { port };
  const settings = {
    ...listening,
    ...(tls && {
      'tls-auth-clients': 'no',
      'tls-ca-cert-file': tls.cert,
      'tls-replication': 'yes',
      'tls-cluster': 'yes',
    }),
    ...(password && { requirepass: password }),
    bind: '127.0.0.1',
    dir: folder,
    save: '',
    appendonly: 'yes',
    appendfsync: 'no',
  };
  return [
    ...(sentinel ? [file, '--sentinel'] : []),
    ...Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]),
    ...args,
  ];
}

function untilReady(server: ChildProcess) {
  return new Promise<void>((ready, fail) => {
    let log = '';
    for (const stream of [server.stdout, server.stderr]) {
      stream?.on('data', (chunk) => {
        log += chunk;
        if (/ready to accept connections|\+monitor/i.test(log)) ready();
      });
    }
    server.once('error', fail);
    server.once('close', () => fail(new Error(`Redis did not start:\n${log}`)));
  });
}

/** A real Redis on a free loopback port. The caller ends it with `close`. Needs no test runner. */
export async function startRedis(options: RedisOptions = {}) {
  const program = await findRedisProgram(console.log);
  const folder = mkdtempSync(join(tmpdir(), 'csvmill-redis-'));
  const port = await reservePort();
  let server: ChildProcess | undefined;
  const killAtExit = () => server?.kill('SIGKILL');
  process.once('exit', killAtExit);

  /** Ends the server as a crash would. What it had acknowledged stays in its append-only file. */
  async function stop() {
    if (server?.kill('SIGKILL')) await once(server, 'exit');
    server = undefined;
  }

  /** Starts the server again on the same port, stopping it first if it runs. */
  async function restart({ keepData = true } = {}) {
    await stop();
    if (!keepData) {
      rmSync(folder, { recursive: true });
      mkdirSync(folder);
    }
    const env = { ...process.env, ...program.environment };
    server = spawn(program.path, argumentsFor(port, folder, options), { env });
    await untilReady(server);
  }

  await restart();

  const credentials = options.password ? `:${encodeURIComponent(options.password)}@` : '';
  return {
    url: `${options.tls ? 'rediss' : 'redis'}://${credentials}127.0.0.1:${port}`,
    port,
    stop,
    restart,
    /** Connections stay open, and nothing is answered until `thaw`. */
    freeze: () => void server?.kill('SIGSTOP'),
    thaw: () => void server?.kill('SIGCONT'),
    async close() {
      await stop();
      process.off('exit', killAtExit);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
