import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';

const ANSWER_MILLISECONDS = 5000;

/** Where this machine reaches a dashboard that listens on the given address. */
export function dashboardUrl(host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

/** Not by `fetch`, which refuses some ports outright. */
export async function isHealthy(url: string): Promise<boolean> {
  try {
    const signal = AbortSignal.timeout(ANSWER_MILLISECONDS);
    const request = get(`${url}/healthz`, { signal, agent: false });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    return ((await json(response)) as { redis?: string }).redis === 'up';
  } catch {
    return false;
  }
}
