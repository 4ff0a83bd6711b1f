// The watcher and the worker for use inside another program. Each loads its code when it is started,
// so a program that only analyses files pays for neither.
import type { FileStatus, Log, RedisSource } from '@csvmill/queue';
import { checkSettings, UsageError, type SettingsInput } from '@csvmill/settings';
import type { Role } from './role.js';

export interface WatcherOptions extends Omit<SettingsInput, 'redis'> {
  /** A URL, or your ioredis client: csvmill connects with its options, and leaves it as it is. */
  redis: RedisSource;
  /** A pino logger, or anything with its four methods. Nothing is logged without one. */
  log?: Log;
}

export interface WorkerOptions extends WatcherOptions {
  /** Called for each file that this worker ends as `done` or `failed`. */
  onEnd?: (status: FileStatus) => void | Promise<void>;
}

export interface Embedded {
  /** The record of a file, given by its path relative to the inbox. */
  status(file: string): Promise<FileStatus | undefined>;
  /** Stops, and closes what was opened. A worker first finishes or hands back its jobs. */
  close(): Promise<void>;
}

const ignore = (): void => undefined;
const SILENT: Log = { debug: ignore, info: ignore, warn: ignore, error: ignore };

async function embed(role: Role, options: WatcherOptions): Promise<Embedded> {
  const { redis, log = SILENT, ...settings } = options;
  if (!redis) throw new UsageError('settings redis: give a Redis URL or an ioredis client');
  const { readStatus } = await import('@csvmill/queue');
  const { startRole } = await import('./role.js');
  const { client, close } = await startRole(role, checkSettings(settings), redis, log);
  return { status: (file) => readStatus(client, file), close };
}

/** Watches an inbox, as `csvmill watch` does. */
export async function startWatcher(options: WatcherOptions): Promise<Embedded> {
  return embed((await import('@csvmill/watcher')).watchInbox, options);
}

/** Runs stage jobs in child processes, as `csvmill work` does. */
export async function startWorker({ onEnd, ...options }: WorkerOptions): Promise<Embedded> {
  const { workJobs } = await import('@csvmill/worker');
  return embed((context) => workJobs({ ...context, onEnd }), options);
}
