import { expect, it } from 'vitest';
import { expectSameAsRun, testService } from '../support/service-test.js';
import { until } from '../support/service.js';
import { weatherTable } from '../support/tables.js';
import { planFaults } from './plan.js';

it('a worker keeps no job waiting behind a slow one that ends a burst', async () => {
  const service = await testService();
  const plan = planFaults(service, { at: 'task', match: 'slow.csv detect', action: 'hold' });
  service.watch();
  service.work([], plan.env);
  const burst = Array.from({ length: 20 }, (_, at) => `burst-${at}.csv`);
  for (const file of burst) service.drop(file, `name\n${file}\nother\n`);
  for (const file of burst) await service.reach(file, 'done');
  service.drop('slow.csv', weatherTable(1));
  await plan.struck();

  service.drop('next.csv', weatherTable(2));
  await until(async () => (await service.status('next.csv'))?.state.match(/queued|running/));
  service.work();
  await service.reach('next.csv', 'done');
  expect(await service.status('slow.csv')).toMatchObject({ state: 'running' });
  plan.lift();
  await service.reach('slow.csv', 'done');
  await expectSameAsRun(service, ['slow.csv', 'next.csv']);
});
