// Bull Board, for detail on single jobs.
import { createBullBoard } from '@bull-board/api';
import { BullMQAdapter } from '@bull-board/api/bullMQAdapter';
import { FastifyAdapter } from '@bull-board/fastify';
import { SIDE_QUEUES, type QueueClient } from '@csvmill/queue';
import type { FastifyInstance } from 'fastify';
import type { Access } from './access/guard.js';
import { HttpError } from './http-error.js';
import { requireRedis, type RedisProbe } from './redis-probe.js';

const PATH = '/queues';
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; " +
  "base-uri 'self'; frame-ancestors 'none'";
/**
 * The routes that add or edit jobs. Jobs are derived from status records and schedules, so these
 * are refused.
 */
const EDITING_ROUTES = /\/(add|update-data|:schedulerId)$/;
const WEB_FONT = /<link href="https:[^>]*>/g;

export function boardAccessOf(method: string, route: string): Access | undefined {
  if (!route.startsWith(PATH)) return undefined;
  if (method === 'GET' || method === 'HEAD') return 'read-jobs';
  return route.includes('job-schedulers') ? 'manage-schedules' : 'manage-queues';
}

export function addBullBoard(
  server: FastifyInstance,
  client: QueueClient,
  probeRedis: RedisProbe,
): void {
  const serverAdapter = new FastifyAdapter();
  const names = [...client.flow.stages, ...SIDE_QUEUES];
  createBullBoard({
    queues: names.map((name) => new BullMQAdapter(client.queues.of(name))),
    serverAdapter,
    options: {
      uiConfig: { boardTitle: 'csvmill jobs', miscLinks: [{ text: 'Dashboard', url: '/' }] },
    },
  });
  void server.register(async (scope) => {
    // The board's own handler would turn each of our refusals into a 500.
    scope.addHook('onRoute', (route) => void (route.errorHandler = server.errorHandler));
    scope.addHook('onRequest', async ({ method, routeOptions: { url = '' } }) => {
      if (EDITING_ROUTES.test(url)) {
        throw new HttpError(403, 'not-offered', 'Jobs cannot be added or edited. Use rerun.');
      }
      if (url.includes('/api/')) await requireRedis(probeRedis, method !== 'GET');
    });
    scope.addHook('onSend', async (_request, reply, payload) => {
      reply.header('content-security-policy', POLICY);
      const isPage = typeof payload === 'string' && payload.startsWith('<!DOCTYPE');
      return isPage ? payload.replace(WEB_FONT, '') : payload;
    });
    await scope.register(serverAdapter.registerPlugin(), { prefix: PATH });
  });
}
