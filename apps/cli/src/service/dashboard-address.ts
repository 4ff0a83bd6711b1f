import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';

/** Longer than the 2 s that the dashboard itself waits for Redis. */
const TIMEOUT_MS = 5000;

/** Where this machine reaches a dashboard that listens on the given address. */
export function dashboardUrl(host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

/**
 * Why the dashboard is not healthy, or undefined if it is. Uses `node:http`, because `fetch` refuses
 * to connect to some ports.
 */
export async function faultOfDashboard(url: string): Promise<string | undefined> {
  const unhealthy = `No healthy dashboard answers at ${url}.`;
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const request = get(`${url}/healthz`, { signal, agent: false });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const { redis, error } = (await json(response)) as { redis?: string; error?: Error };
    return redis === 'up' ? undefined : `${unhealthy} ${error?.message ?? ''}`.trimEnd();
  } catch {
    return unhealthy;
  }
}
