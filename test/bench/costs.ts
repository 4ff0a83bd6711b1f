// What work costs beside time: Redis's own counts, and the blocks on disk.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';

export interface RedisTotals {
  bytes: number;
  /** Those that scripts call are counted too. */
  commands: number;
  cpuSeconds: number;
}

export async function redisTotals(url: string): Promise<RedisTotals> {
  const client = new Redis(url);
  const info = await client.info();
  client.disconnect();
  const figure = (name: string) => Number(new RegExp(`^${name}:([\\d.]+)`, 'm').exec(info)?.[1]);
  return {
    bytes: figure('used_memory'),
    commands: figure('total_commands_processed'),
    cpuSeconds: figure('used_cpu_sys') + figure('used_cpu_user'),
  };
}

export function minus(after: RedisTotals, before: RedisTotals): RedisTotals {
  return {
    bytes: after.bytes - before.bytes,
    commands: after.commands - before.commands,
    cpuSeconds: after.cpuSeconds - before.cpuSeconds,
  };
}

export function redisWork({ commands, cpuSeconds }: RedisTotals, shares: number): string {
  const milliseconds = ((1000 * cpuSeconds) / shares).toFixed(1);
  return `${Math.round(commands / shares)} Redis commands, ${milliseconds} ms of its CPU`;
}

export function diskUse(folder: string, shares: number): string {
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const bytes = entries.reduce((sum, name) => sum + 512 * statSync(join(folder, name)).blocks, 0);
  const megabytes = (bytes / shares / 1e6).toFixed(1);
  return `${megabytes} MB on disk, in ${Math.round(entries.length / shares)} files and folders`;
}
