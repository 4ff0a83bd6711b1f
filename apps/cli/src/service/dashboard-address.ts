const ANSWER_MILLISECONDS = 5000;

/** Where this machine reaches a dashboard that listens on the given address. */
export function dashboardUrl(host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

export async function isHealthy(url: string): Promise<boolean> {
  try {
    const signal = AbortSignal.timeout(ANSWER_MILLISECONDS);
    const answer = (await (await fetch(`${url}/healthz`, { signal })).json()) as { redis?: string };
    return answer.redis === 'up';
  } catch {
    return false;
  }
}
