// Every figure is read from Redis when Prometheus asks, so any dashboard process gives the same
// ones, and a restart loses none. No label names a single file.
import { readFeeds } from '@csvmill/feed-store';
import { countDrifted, DURATION_BUCKETS, readCounters, type Counters } from '@csvmill/queue';
import type { FastifyInstance } from 'fastify';
import type { Overview } from './api-schemas.js';
import { feedMetricsOf } from './feed-metrics.js';
import { metric, type Sample } from './metric-text.js';
import type { DashboardOptions } from './options.js';
import { readOverview } from './overview.js';
import type { RedisProbe } from './redis-probe.js';

const labelled = (label: string, values: Record<string, number>): Sample[] =>
  Object.entries(values).map(([name, value]) => [value, { [label]: name }]);

function gaugesOf(overview: Overview): string[][] {
  const { stages, files, workers, watchers, paused, oldestWaitingSeconds: oldest } = overview;
  const jobs = stages.flatMap(({ stage, waiting, running, failed }) =>
    Object.entries({ waiting, running, failed }).map(([state, n]): Sample => [n, { stage, state }]),
  );
  // One sample, because autoscalers do not add samples up. More workers would not help a paused queue.
  const depth = stages.reduce(
    (sum, { waiting, running }) => sum + running + (paused ? 0 : waiting),
    0,
  );
  const serving = stages.map(({ stage, workers }): Sample => [workers, { stage }]);
  return [
    metric('gauge', 'queue_jobs', 'Jobs by stage and state.', jobs),
    metric('gauge', 'queue_depth', 'Jobs that run, or wait while no queue is paused.', depth),
    metric('gauge', 'queues_paused', 'Whether any queue is paused.', Number(paused)),
    metric('gauge', 'files', 'Files by state.', labelled('state', files)),
    metric('gauge', 'oldest_waiting_seconds', 'Age of the oldest queued file.', oldest),
    metric('gauge', 'workers', 'Live workers.', workers.length),
    metric('gauge', 'watchers', 'Live watchers.', watchers.length),
    metric('gauge', 'stage_workers', 'Live workers that run each stage.', serving),
  ];
}

function durationsOf({ stages }: Counters): Sample[] {
  return Object.entries(stages).flatMap(([stage, { buckets, seconds }]): Sample[] => {
    let jobs = 0;
    const cumulative = buckets.map((count, i): Sample => {
      jobs += count;
      return [jobs, { stage, le: String(DURATION_BUCKETS[i] ?? '+Inf') }, '_bucket'];
    });
    return [...cumulative, [seconds, { stage }, '_sum'], [jobs, { stage }, '_count']];
  });
}

function totalsOf(counters: Counters): string[][] {
  const { done, failed, rows, bytes, failures } = counters;
  return [
    metric('counter', 'runs_total', 'Runs that ended.', labelled('outcome', { done, failed })),
    metric('counter', 'failures_total', 'Failed runs by error code.', labelled('code', failures)),
    metric('counter', 'drifted_total', 'Deliveries in which a column drifted.', counters.drifted),
    metric('counter', 'processed_rows_total', 'Rows of the runs that ended done.', rows),
    metric('counter', 'processed_bytes_total', 'Input bytes of the runs that ended done.', bytes),
    metric('histogram', 'stage_duration_seconds', 'Duration of jobs.', durationsOf(counters)),
  ];
}

export function addMetrics(
  server: FastifyInstance,
  options: DashboardOptions,
  probeRedis: RedisProbe,
): void {
  server.get('/metrics', { config: { access: 'read-metrics' } }, async (_request, reply) => {
    const redis = await probeRedis();
    const metrics = [metric('gauge', 'redis_up', 'Whether Redis answers.', redis ? 1 : 0)];
    if (redis) {
      const writable = redis.refusal ? 0 : 1;
      metrics.push(metric('gauge', 'redis_writable', 'Whether Redis takes writes.', writable));
      metrics.push(...gaugesOf(await readOverview(options)));
      const drifted = await countDrifted(options.client);
      metrics.push(metric('gauge', 'drifted_files', 'Done files with a drifted column.', drifted));
      metrics.push(...totalsOf(await readCounters(options.client)));
      metrics.push(...feedMetricsOf(await readFeeds(options.client)));
    }
    reply.type('text/plain; version=0.0.4; charset=utf-8');
    return `${metrics.flat().join('\n')}\n`;
  });
}
