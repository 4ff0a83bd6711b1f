import type { FastifyReply, FastifyRequest } from 'fastify';
import { SESSION_SECONDS } from './keyring.js';

/** Cookies are shared by all ports of a host, and two dashboards may differ only in the port. */
const nameFor = (request: FastifyRequest): string => `csvmill-${request.port || 'session'}`;

export function readSession(request: FastifyRequest): string | undefined {
  const start = `${nameFor(request)}=`;
  const cookies = request.headers.cookie?.split(/;\s*/);
  return cookies?.find((cookie) => cookie.startsWith(start))?.slice(start.length);
}

/** An empty session signs out. `Lax` lets links lead to reports; actions check the origin. */
export function writeSession(reply: FastifyReply, session: string): void {
  const { request } = reply;
  const parts = [
    `${nameFor(request)}=${session}`,
    `Max-Age=${session ? SESSION_SECONDS : 0}`,
    'Path=/; HttpOnly; SameSite=Lax',
    ...(request.headers.origin?.startsWith('https:') ? ['Secure'] : []),
  ];
  reply.header('set-cookie', parts.join('; '));
}
