import { z } from 'zod';
import { authenticate } from '../access/guard.js';
import type { Identity, Keyring } from '../access/keyring.js';
import { readSession, writeSession } from '../access/session-cookie.js';
import type { SignOuts } from '../access/sign-outs.js';
import type { DashboardOptions } from '../options.js';
import { HttpError } from '../http-error.js';
import { route, type Route } from './route.js';
import { sessionSchema, type Session } from '../api-schemas.js';

export function sessionRoutes(
  { settings, log }: DashboardOptions,
  keyring: Keyring,
  signOuts: SignOuts,
): Route[] {
  const common = {
    path: '/api/session',
    access: 'public',
    worksWithoutRedis: true,
    answer: sessionSchema,
  } as const;
  const sessionOf = (identity?: Identity): Session => ({
    role: identity?.role ?? null,
    permissions: identity?.permissions ?? [],
    needsToken: !keyring.anonymous,
    maxUploadBytes: settings.maxUploadBytes,
  });
  return [
    route({
      ...common,
      method: 'GET',
      summary: "The caller's role and permissions",
      handle: async ({ request }) => sessionOf(await authenticate(request, keyring, signOuts)),
    }),
    route({
      ...common,
      method: 'POST',
      summary: 'Sign a browser in',
      body: z.strictObject({ token: z.string() }),
      handle({ body: { token }, request, reply }) {
        const session = keyring.openSession(token);
        if (!session) {
          log.warn({ from: request.ip }, 'a sign-in was refused');
          throw new HttpError(401, 'wrong-token', 'This token is not known here.');
        }
        writeSession(reply, session);
        return sessionOf(keyring.bySecret(token));
      },
    }),
    route({
      ...common,
      method: 'DELETE',
      summary: 'Sign a browser out, and end its session for any copy of its cookie',
      async handle({ request, reply }) {
        const session = readSession(request) ?? '';
        // If Redis cannot record it, the cookie stays too, so that signing out can be tried again.
        if (keyring.bySession(session)) await signOuts.add(session);
        writeSession(reply, '');
        return sessionOf(keyring.anonymous);
      },
    }),
  ];
}
