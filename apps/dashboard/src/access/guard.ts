// The access check that runs before every route. Adding a route that declares no access throws.
import { hostname } from 'node:os';
import { UsageError, type Permission, type Settings } from '@csvmill/settings';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { HttpError } from '../http-error.js';
import type { Identity, Keyring } from './keyring.js';
import { checkHost, checkOrigin, isLoopback } from './same-site.js';
import { readSession } from './session-cookie.js';
import type { SignOuts } from './sign-outs.js';

export type Access = Permission | 'public';

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: Access;
  }
  interface FastifyRequest {
    /** The caller's. Empty on a public route. */
    role: string;
  }
}

const SAFE_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'; sandbox",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

export function checkExposure({ host, allowedHosts, tokens }: Settings): void {
  if (tokens.length > 0 || (isLoopback(host) && allowedHosts.length === 0)) return;
  throw new UsageError(
    `Others could reach the dashboard at ${allowedHosts[0] ?? host}, so it needs tokens. For example:\n` +
      '  export CSVMILL_TOKENS=operator:$(openssl rand -hex 24)',
  );
}

/** Who sent a request. A session that was signed out is nobody's. */
export async function authenticate(
  request: FastifyRequest,
  keyring: Keyring,
  signOuts: SignOuts,
): Promise<Identity | undefined> {
  if (keyring.anonymous) return keyring.anonymous;
  const bearer = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (bearer) return keyring.bySecret(bearer);
  const session = readSession(request) ?? '';
  const identity = keyring.bySession(session);
  return identity && (await signOuts.has(session)) ? undefined : identity;
}

function checkAccess(access: Permission, identity?: Identity): asserts identity {
  if (!identity) {
    const remedy = 'Sign in, or send a token as "Authorization: Bearer SECRET".';
    throw new HttpError(401, 'not-signed-in', remedy);
  }
  if (!identity.permissions.includes(access)) {
    const cause = `The role ${identity.role} lacks the permission ${access}.`;
    throw new HttpError(403, 'not-permitted', cause);
  }
}

/** `accessOf` gives the access of the routes that a plugin adds. */
export function addGuard(
  server: FastifyInstance,
  { host, allowedHosts }: Settings,
  keyring: Keyring,
  signOuts: SignOuts,
  accessOf: (method: string, route: string) => Access | undefined,
): void {
  server.addHook('onRoute', ({ method, url, config }) => {
    if (config?.access ?? accessOf([method].flat()[0], url)) return;
    throw new Error(`The route ${url} does not say who may use it.`);
  });
  const names = [...allowedHosts, ...(keyring.anonymous ? [] : [host, hostname()])];
  server.decorateRequest('role', '');
  server.addHook('onRequest', async (request, reply) => {
    reply.headers(SAFE_HEADERS);
    checkHost(request.headers.host, names);
    checkOrigin(request.method, request.headers, allowedHosts);
    if (request.is404) return;
    const { config, url = '' } = request.routeOptions;
    const access = (config.access ?? accessOf(request.method, url)) as Access;
    if (access === 'public') return;
    const identity = await authenticate(request, keyring, signOuts);
    checkAccess(access, identity);
    request.role = identity.role;
  });
}
