import { expect, it } from 'vitest';
import { openDashboard, type Dashboard } from '../support/dashboard.js';
import { testService } from '../support/service-test.js';
import { until } from '../support/service.js';

const token = 'a-secret-for-two-people';
const environment = { CSVMILL_TOKENS: `viewer:${token}` };

async function signIn(dashboard: Dashboard) {
  const { headers } = await dashboard.call('POST', '/api/session', { json: { token } });
  return /=([^;]+)/.exec(headers['set-cookie']?.[0] ?? '')?.[1] as string;
}

function callWith(session: string, dashboard: Dashboard, method: string, path: string) {
  const cookie = `csvmill-${new URL(dashboard.url).port}=${session}`;
  return dashboard.call(method, path, { headers: { cookie } });
}

it('ends one session on every dashboard, also after a restart, and no other', async () => {
  const service = await testService();
  const open = () => openDashboard(service, environment);
  const [first, second] = await Promise.all([open(), open()]);
  const [mine, theirs] = [await signIn(first), await signIn(first)];
  expect((await callWith(mine, second, 'GET', '/api/files')).status).toBe(200);
  expect((await callWith(mine, first, 'DELETE', '/api/session')).status).toBe(200);

  await first.role.stop();
  await service.redis.restart();
  for (const dashboard of [second, await open()]) {
    await until(
      async () => (await callWith(theirs, dashboard, 'GET', '/api/files')).status === 200,
    );
    for (const path of [
      '/api/files',
      '/results/a.csv.results/report.html',
      '/queues',
      '/metrics',
    ]) {
      expect((await callWith(mine, dashboard, 'GET', path)).status, path).toBe(401);
    }
    expect((await callWith(mine, dashboard, 'GET', '/api/session')).json().role).toBeNull();
  }
});

it('honours no cookie and claims no sign-out while Redis is down, but takes a token', async () => {
  const service = await testService();
  const dashboard = await openDashboard(service, environment);
  const session = await signIn(dashboard);
  await service.redis.stop();
  expect((await callWith(session, dashboard, 'GET', '/metrics')).status).toBe(503);
  expect((await callWith(session, dashboard, 'DELETE', '/api/session')).status).toBe(503);
  expect((await dashboard.call('GET', '/metrics', { token })).status).toBe(200);
});
