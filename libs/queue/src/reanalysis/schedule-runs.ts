// The latest run of each schedule, as it goes and as it ended.
import { z } from 'zod';
import { readRedisTime, type Keyspace } from '../script.js';

export const runSchema = z.object({
  /** Of the job, so that another attempt at it carries on. */
  id: z.string(),
  startedAt: z.number(),
  endedAt: z.number().nullable(),
  done: z.int(),
  failed: z.int(),
  left: z.int().describe('chosen files that have not ended in this run'),
});
export type ScheduleRun = z.output<typeof runSchema>;

const keyOf = ({ prefix }: Keyspace, name: string): string => `${prefix}:schedule-run:${name}`;

/** `skipped` counts the firings that found this run still under way. */
export async function readRun(
  keyspace: Keyspace,
  name: string,
): Promise<(ScheduleRun & { skipped: number }) | undefined> {
  const [run, skipped] = await keyspace.redis.hmget(keyOf(keyspace, name), 'run', 'skipped');
  return run ? { ...(JSON.parse(run) as ScheduleRun), skipped: Number(skipped) } : undefined;
}

export async function saveRun(keyspace: Keyspace, name: string, run: ScheduleRun): Promise<void> {
  await keyspace.redis.hset(keyOf(keyspace, name), 'run', JSON.stringify(run));
}

export async function beginRun(keyspace: Keyspace, name: string, id: string): Promise<ScheduleRun> {
  const last = await readRun(keyspace, name);
  if (last?.id === id) return last;
  const startedAt = await readRedisTime(keyspace);
  const run = { id, startedAt, endedAt: null, done: 0, failed: 0, left: 0 };
  await keyspace.redis.hset(keyOf(keyspace, name), { run: JSON.stringify(run), skipped: 0 });
  return run;
}

export async function countSkipped(keyspace: Keyspace, name: string): Promise<void> {
  await keyspace.redis.hincrby(keyOf(keyspace, name), 'skipped', 1);
}

export async function forgetRuns(keyspace: Keyspace, name: string): Promise<void> {
  await keyspace.redis.del(keyOf(keyspace, name));
}
