// A watcher and workers as real processes around one inbox. Needs no test runner.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FIRST_STEP, STAGES } from '@csvmill/pipeline';
import { listFiles, openQueueClient, readStatus, readStatuses, type State } from '@csvmill/queue';
import { BIN } from './command.js';

/** Short pauses, and one child process a worker. */
export const QUICK = {
  CSVMILL_REST_SECONDS: '0.2',
  CSVMILL_RESCAN_SECONDS: '1',
  CSVMILL_CONCURRENCY: '1',
};

/** Waits until `check` gives something truthy, and returns that. */
export async function until<Value>(check: () => Value | Promise<Value>, seconds = 90) {
  const start = Date.now();
  for (let waited = 0; waited < seconds * 1000; waited = Date.now() - start) {
    const value = await check();
    if (value) return value as NonNullable<Value>;
    // Asking takes CPU time from the processes that are waited for, so a long wait asks less often.
    await sleep(waited < 1000 ? 25 : 100);
  }
  throw new Error(`Waited ${seconds} s in vain for ${check}`);
}

export type RoleProcess = ReturnType<typeof spawnRole>;

function spawnRole(args: string[], cwd: string, env: object) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, ...env } });
  const role = {
    pid: child.pid as number,
    log: '',
    exited: once(child, 'close').then(([code]) => code as number | null),
    isAlive: () => child.exitCode === null && child.signalCode === null,
    signal: (signal: NodeJS.Signals) => void child.kill(signal),
    logged: (text: string) => until(() => role.log.includes(text)),
    stop(signal: NodeJS.Signals = 'SIGKILL') {
      child.kill(signal);
      return role.exited;
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (role.log += text));
  }
  return role;
}

export type Service = Awaited<ReturnType<typeof openService>>;

/** An empty inbox under a prefix of its own. The caller ends it all with `close`. */
export async function openService(redisUrl: string, environment: object = QUICK) {
  const folder = mkdtempSync(join(tmpdir(), 'csvmill-service-'));
  const [inbox, out] = [join(folder, 'inbox'), join(folder, 'results')];
  mkdirSync(inbox);
  const prefix = folder.slice(-6);
  const env = { ...environment, CSVMILL_REDIS: redisUrl, CSVMILL_PREFIX: prefix };
  const first = { tasks: FIRST_STEP, progress: [0, 0] as [number, number] };
  const client = await openQueueClient({
    redis: redisUrl,
    prefix,
    flow: { stages: STAGES, first },
  });
  const roles: RoleProcess[] = [];
  const start = (command: string, args: string[], more: object) => {
    roles.push(spawnRole([command, ...args], folder, { ...env, ...more }));
    return roles[roles.length - 1];
  };
  const status = (file: string) => readStatus(client, file);

  return {
    folder,
    inbox,
    out,
    env,
    client,
    roles,
    watch: (args: string[] = [], more = {}) => start('watch', args, more),
    work: (args: string[] = [], more = {}) => start('work', args, more),
    dashboard: (args: string[] = [], more = {}) => start('dashboard', ['--port=0', ...args], more),
    status,
    statuses: async () => readStatuses(client, await listFiles(client)),
    /** Puts a file into the inbox in one step. */
    drop(file: string, content: string | Uint8Array) {
      mkdirSync(dirname(join(inbox, file)), { recursive: true });
      writeFileSync(join(folder, 'dropping'), content);
      renameSync(join(folder, 'dropping'), join(inbox, file));
    },
    reach: (file: string, state: State) =>
      until(async () => {
        const record = await status(file);
        return record?.state === state ? record : undefined;
      }),
    async close() {
      await Promise.all([...roles.map((role) => role.stop()), client.close()]);
      // A killed worker's processes may still write. `rmSync` would not list the folder again.
      await rm(folder, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}

/** The paths of the runs' scratch folders. */
export function scratchFolders({ out }: Service) {
  const folder = join(out, '.csvmill');
  const areas = existsSync(folder) ? readdirSync(folder) : [];
  return areas
    .filter((name) => name.startsWith('scratch'))
    .flatMap((area) => readdirSync(join(folder, area)).map((name) => join(folder, area, name)));
}
