// Keeps other sites from using a visitor's browser against the dashboard.
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { HttpError } from '../http-error.js';

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
}

/** A site can point its own name at this machine (DNS rebinding); it cannot own a bare address. */
export function checkHost(host: string | undefined, names: string[]): void {
  const name = URL.parse(`http://${host ?? ''}`)?.hostname.replace(/^\[|\]$/g, '') ?? '';
  const known = names.map((allowed) => URL.parse(`http://${allowed}`)?.hostname);
  if (name === 'localhost' || isIP(name) || known.includes(name)) return;
  throw new HttpError(
    403,
    'unknown-host',
    'The dashboard does not go by this host name. If it should, add the name to allowedHosts.',
  );
}

/** Another site may link to a page here, and do nothing else. Programs send neither header. */
export function checkOrigin(method: string, headers: IncomingHttpHeaders, names: string[]): void {
  const { origin, host, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': target } = headers;
  // Behind a proxy that rewrites Host, the public name is among the allowed ones.
  const own = [host, ...names].map((name) => name?.toLowerCase());
  const isOwnOrigin = origin === undefined || own.includes(URL.parse(origin)?.host ?? '');
  const isLink = method === 'GET' && target === 'document';
  if (isOwnOrigin && (site === 'none' || site === 'same-origin' || isLink)) return;
  throw new HttpError(403, 'cross-site', 'Requests from other sites are refused.');
}
