// Schedules are kept twice: in Redis, where any command reaches them, and beside the results, where
// they outlast Redis. Of two entries for one name the later wins, and a removal is an entry too.
// BullMQ's job schedulers are derived from the entries, and can be made again at any time.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '@csvmill/settings';
import type { JobSchedulerTemplateOptions, Queue } from 'bullmq';
import { sideQueue } from '../jobs/side-queues.js';
import { holdLock, releaseLock } from '../lock.js';
import type { QueueClient } from '../queue-client.js';
import { readRecords, RECORDS_FOLDER, type RecordStorage } from '../record-storage.js';
import { forgetRuns } from './schedule-runs.js';
import { repeatOptionsOf, scheduleOf, type Schedule, type ScheduleRequest } from './schedule.js';

/** Far longer than a change takes, and all that others wait if its holder dies. */
const LOCK_SECONDS = 5;
/** Each look at a bucket costs a request, so while Redis is unchanged, one a minute has to do. */
const BUCKET_PAUSE_MILLISECONDS = 60_000;
const FIRING_OPTIONS: JobSchedulerTemplateOptions = {
  // A run that its worker had to give up is carried on by another.
  attempts: 100,
  backoff: { type: 'fixed', delay: 1000 },
  removeOnComplete: 20,
  removeOnFail: 20,
};

interface Entry {
  format: 1;
  name: string;
  changedAt: number;
  schedule: Schedule | null;
}

/** The data of a scheduler's jobs. */
export type Firing = Pick<Entry, 'name' | 'changedAt'>;

export class ScheduleStore {
  private readonly key: string;
  private readonly queue: Queue<Firing>;
  private readonly folder: string;
  /** What Redis held when it was last compared with a bucket, and when that was. */
  private compared?: { json: string; at: number };

  /** Without the results' storage, a change is stored there when a worker next looks. */
  constructor(
    readonly client: QueueClient,
    private readonly out?: RecordStorage,
  ) {
    this.key = `${client.prefix}:schedule-book`;
    this.queue = sideQueue(client, 'schedules');
    this.folder = `${RECORDS_FOLDER}/schedules-${encodeURIComponent(client.name)}/`;
  }

  async add(request: ScheduleRequest): Promise<void> {
    const schedule = await scheduleOf(request, Date.now());
    await this.change(request.name, (before) => {
      if (!before) return schedule;
      throw new UsageError(`There is a schedule named ${request.name} already. Remove it first.`);
    });
  }

  async setPaused(name: string, paused: boolean): Promise<void> {
    await this.change(name, (before) => ({ ...(before ?? unknown(name)), paused }));
  }

  async remove(name: string): Promise<void> {
    await this.change(name, (before) => (before ? null : unknown(name)));
    await forgetRuns(this.client, name);
  }

  async find(name: string): Promise<Schedule | undefined> {
    return (await this.readEntry(name))?.schedule ?? undefined;
  }

  /** In order of name, each with the time of its next run. */
  async list(): Promise<{ schedule: Schedule; nextAt?: number }[]> {
    const [entries, schedulers] = await Promise.all([
      this.readRedis(),
      this.queue.getJobSchedulers(),
    ]);
    return entries
      .flatMap(({ schedule }) => schedule ?? [])
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map((schedule) => ({
        schedule,
        nextAt: schedulers.find(({ key }) => key === schedule.name)?.next,
      }));
  }

  /** Brings Redis, the stored copies and the job schedulers into agreement. */
  async reconcile(): Promise<void> {
    await this.exclusively(() => this.merge());
  }

  private async change(
    name: string,
    edit: (before: Schedule | null) => Schedule | null,
  ): Promise<void> {
    await this.exclusively(async () => {
      await this.merge();
      const before = await this.readEntry(name);
      const changedAt = Math.max(Date.now(), (before?.changedAt ?? 0) + 1);
      const entry: Entry = { format: 1, name, changedAt, schedule: edit(before?.schedule ?? null) };
      await this.client.redis.hset(this.key, name, JSON.stringify(entry));
      await this.merge();
    });
  }

  private async exclusively(work: () => Promise<void>): Promise<void> {
    const lock = { name: 'schedule-book', owner: randomUUID(), seconds: LOCK_SECONDS };
    while (!(await holdLock(this.client, lock))) await sleep(20);
    await work().finally(() => releaseLock(this.client, lock));
  }

  private async merge(): Promise<void> {
    const inRedis = await this.readRedis();
    const json = JSON.stringify(inRedis);
    const isSettled =
      json === this.compared?.json && Date.now() - this.compared.at < BUCKET_PAUSE_MILLISECONDS;
    if (!this.out || isSettled) return this.deriveSchedulers(inRedis);
    const stored = [...(await readRecords(this.out, this.folder)).values()].flatMap(parseEntry);
    for (const entry of newerThan(inRedis, stored)) {
      await this.client.redis.hset(this.key, entry.name, JSON.stringify(entry));
    }
    const merged = await this.readRedis();
    await this.deriveSchedulers(merged);
    for (const entry of newerThan(stored, inRedis)) {
      await this.out.write(
        `${this.folder}${entry.name}.json`,
        `${JSON.stringify(entry, null, 2)}\n`,
      );
    }
    if (this.out.isMetered) this.compared = { json: JSON.stringify(merged), at: Date.now() };
  }

  private async deriveSchedulers(entries: Entry[]): Promise<void> {
    const schedulers = await this.queue.getJobSchedulers();
    for (const { name, changedAt, schedule } of entries) {
      const scheduler = schedulers.find(({ key }) => key === name);
      if (scheduler?.template?.data?.changedAt === changedAt) continue;
      if (scheduler) await this.queue.removeJobScheduler(name);
      if (!schedule || schedule.paused) continue;
      const template = { name, data: { name, changedAt }, opts: FIRING_OPTIONS };
      await this.queue.upsertJobScheduler(name, repeatOptionsOf(schedule, Date.now()), template);
    }
  }

  private async readEntry(name: string): Promise<Entry | undefined> {
    return parseEntry((await this.client.redis.hget(this.key, name)) ?? '').at(0);
  }

  private async readRedis(): Promise<Entry[]> {
    return (await this.client.redis.hvals(this.key)).flatMap(parseEntry);
  }
}

function unknown(name: string): never {
  throw new UsageError(`There is no schedule named ${name}.`);
}

/** A torn entry, or one in a later format, counts as none. */
function parseEntry(text: string): Entry[] {
  try {
    const entry = JSON.parse(text) as Entry;
    return entry.format === 1 ? [entry] : [];
  } catch {
    return [];
  }
}

/** Those of `entries` that `known` lacks, or has in an older form. */
function newerThan(known: Entry[], entries: Entry[]): Entry[] {
  const times = new Map(known.map(({ name, changedAt }) => [name, changedAt]));
  return entries.filter(({ name, changedAt }) => changedAt > (times.get(name) ?? 0));
}
