import { setQueuesPaused } from '@csvmill/queue';
import { z } from 'zod';
import type { DashboardOptions } from '../options.js';
import { readOverview } from '../overview.js';
import { route, type Route } from './route.js';
import { overviewSchema } from '../api-schemas.js';

export function queueRoutes(options: DashboardOptions): Route[] {
  const switchTo = (paused: boolean, verb: string, summary: string): Route =>
    route({
      method: 'POST',
      path: `/api/queues/${verb}`,
      summary,
      access: 'manage-queues',
      answer: z.object({ paused: z.boolean() }),
      handle: () => setQueuesPaused(options.client, paused).then(() => ({ paused })),
    });
  return [
    route({
      method: 'GET',
      path: '/api/overview',
      summary: 'Backlog, jobs by stage, live processes and throughput',
      access: 'read-status',
      answer: overviewSchema,
      handle: () => readOverview(options),
    }),
    route({
      method: 'GET',
      path: '/healthz',
      summary: '200 while Redis answers and takes writes, else 503',
      access: 'public',
      needsWrites: true,
      answer: z.object({ redis: z.literal('up') }),
      handle: () => ({ redis: 'up' as const }),
    }),
    switchTo(true, 'pause', 'Let running jobs finish, and start no other'),
    switchTo(false, 'resume', 'Start jobs again'),
  ];
}
