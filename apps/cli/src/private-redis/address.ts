// `csvmill start` leaves the address of its private Redis in the folder where it runs, readable by
// this user alone, so that the other commands find it there.
import { chmodSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError, type Settings } from '@csvmill/settings';

export const STATE_FOLDER = '.csvmill';
const ADDRESS_FILE = join(STATE_FOLDER, 'redis.json');

export interface Address {
  format: 1;
  port: number;
  password: string;
  /** Port and password outlast a run, so that roles started by hand reconnect to the next. */
  running: boolean;
}

export function urlOf({ port, password }: Address): string {
  return `redis://:${password}@127.0.0.1:${port}`;
}

export function readAddress(): Address | undefined {
  try {
    return JSON.parse(readFileSync(ADDRESS_FILE, 'utf8')) as Address;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EACCES') return undefined;
    throw new UsageError(
      `The private Redis in ${STATE_FOLDER} belongs to another user. Run the command as that user, or give --redis URL.`,
    );
  }
}

export function makeStateFolder(): void {
  mkdirSync(STATE_FOLDER, { recursive: true });
  chmodSync(STATE_FOLDER, 0o700);
  // It holds a password, and may lie in a repository of the user's.
  writeFileSync(join(STATE_FOLDER, '.gitignore'), '*\n');
}

export function writeAddress(address: Address): void {
  makeStateFolder();
  writeFileSync(`${ADDRESS_FILE}.new`, JSON.stringify(address), { mode: 0o600 });
  renameSync(`${ADDRESS_FILE}.new`, ADDRESS_FILE);
}

/** The Redis of a service command: the one in its settings, else this folder's private one. */
export function redisUrlOf({ redis }: Pick<Settings, 'redis'>): string {
  if (redis !== undefined) return redis;
  const address = readAddress();
  if (address?.running) return urlOf(address);
  throw new UsageError(
    'No Redis is known here. Run "csvmill start" in this folder first, or name a server with --redis URL.',
  );
}
