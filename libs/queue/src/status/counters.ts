// Reads what the status scripts count as runs end.
import { readRedisTime, type Keyspace } from '../script.js';
import { DURATION_BUCKETS } from './transition.js';

/** Files that ended, and the rows and input bytes of those that are done. */
export interface Amounts {
  done: number;
  failed: number;
  rows: number;
  bytes: number;
}

export interface Counters extends Amounts {
  /** Deliveries in which a column drifted. */
  drifted: number;
  /** By error code. */
  failures: Record<string, number>;
  /** For each stage, its jobs in each of `DURATION_BUCKETS` and above the last, and their time. */
  stages: Record<string, { buckets: number[]; seconds: number }>;
}

function amountsOf(fields: Partial<Record<string, string | number>>, lead = ''): Amounts {
  const amount = (name: string): number => Number(fields[lead + name] ?? 0);
  const [done, failed, rows, bytes] = ['done', 'failed', 'rows', 'bytes'].map(amount);
  return { done, failed, rows, bytes };
}

/** Totals since Redis was last empty. */
export async function readCounters({ redis, prefix }: Keyspace): Promise<Counters> {
  const fields = await redis.hgetall(`${prefix}:counters`);
  const counters: Counters = {
    ...amountsOf(fields),
    drifted: Number(fields.drifted ?? 0),
    failures: {},
    stages: {},
  };
  for (const [field, value] of Object.entries(fields)) {
    const [kind, name] = field.split(':');
    if (kind === 'failures') counters.failures[name] = Number(value);
    if (kind !== 'milliseconds') continue;
    const buckets = Array.from({ length: DURATION_BUCKETS.length + 1 }, (_, bucket) =>
      Number(fields[`jobs:${name}:${bucket}`] ?? 0),
    );
    counters.stages[name] = { buckets, seconds: Number(value) / 1000 };
  }
  return counters;
}

/** The amounts of each of the last minutes, up to a day's, oldest first. `at` is a minute's start. */
export async function readThroughput(
  keyspace: Keyspace,
  length: number,
): Promise<(Amounts & { at: number })[]> {
  const { redis, prefix } = keyspace;
  const last = Math.floor((await readRedisTime(keyspace)) / 60_000);
  const minutes = Array.from({ length }, (_, i) => last - length + 1 + i);
  // A worker picks the hour's key by its own clock, so a minute may be counted in a neighbouring hour.
  const hours = new Set(
    minutes.flatMap((minute) => [-1, 0, 1].map((shift) => Math.floor(minute / 60) + shift)),
  );
  const hashes = await Promise.all(
    [...hours].map((hour) => redis.hgetall(`${prefix}:throughput:${hour}`)),
  );
  const fields: Partial<Record<string, number>> = {};
  for (const [field, amount] of hashes.flatMap((hash) => Object.entries(hash))) {
    fields[field] = (fields[field] ?? 0) + Number(amount);
  }
  return minutes.map((minute) => ({ at: minute * 60_000, ...amountsOf(fields, `${minute}:`) }));
}
