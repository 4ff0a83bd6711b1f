import {
  readBacklog,
  readMembers,
  readRefusal,
  readStageLoads,
  readThroughput,
} from '@csvmill/queue';
import type { Overview } from './api-schemas.js';
import type { DashboardOptions } from './options.js';

const THROUGHPUT_MINUTES = 60;

export async function readOverview({ client, storage }: DashboardOptions): Promise<Overview> {
  const [backlog, loads, members, throughput, refusal] = await Promise.all([
    readBacklog(client),
    readStageLoads(client),
    readMembers(client),
    readThroughput(client, THROUGHPUT_MINUTES),
    readRefusal(client),
  ]);
  const workers = members
    .filter(({ role }) => role === 'worker')
    .map((worker) => ({ stages: [], concurrency: 0, ...worker }));
  return {
    now: Date.now(),
    inbox: storage.inbox.location,
    redisRefusal: refusal ?? null,
    paused: loads.some(({ paused }) => paused),
    files: backlog.counts,
    oldestWaitingSeconds: backlog.oldestQueuedSeconds,
    stages: loads.map((load) => ({
      ...load,
      workers: members.filter(({ stages }) => stages?.includes(load.stage)).length,
    })),
    watchers: members.filter(({ role }) => role === 'watcher'),
    workers,
    throughput,
  };
}
