import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openResults } from '@csvmill/pipeline';
import { expect, it } from 'vitest';
import { planFaults, type Fault } from '../faults/plan.js';
import { dayTable, retentionOf } from '../support/retention.js';
import { expectSameAsRun, testService, untilTidy } from '../support/service-test.js';
import { until } from '../support/service.js';

const BEFORE_MARK = { at: 'renameSync', match: 'removing/.*receipts' } as const;
const BEFORE_MOVE = { at: 'renameSync', match: 'a.csv.results .*removing/' } as const;
const BEFORE_DELETION = { at: 'renameSync', match: 'removing/.*discarded' } as const;

async function withFault(fault: Fault) {
  const service = await testService();
  const retention = retentionOf(service, { drift: false });
  const faults = planFaults(service, fault);
  service.watch();
  service.work();
  service.drop('a.csv', dayTable(1));
  await retention.done('a.csv');
  await untilTidy(service);
  return { ...service, ...retention, faults };
}

it.each([
  ['before the manifest is marked', BEFORE_MARK, true],
  ['before the folder is moved', BEFORE_MOVE, true],
  ['before its files are deleted', BEFORE_DELETION, false],
])('leaves whole results or none if it is killed %s', async (_, point, areLeft) => {
  const service = await withFault({ ...point, action: 'kill' });
  await service.run(['prune', '--keep-days=0'], service.faults.env);
  await service.faults.struck();
  const out = await openResults(service.out, {});
  expect((await out.manifestOf('a.csv')) !== undefined).toBe(areLeft);
  if (areLeft) await expectSameAsRun(service, ['a.csv']);
  else expect(existsSync(join(service.out, 'a.csv.results'))).toBe(false);

  await service.prune();
  expect(await service.pruned('a.csv')).toMatchObject({ results: null });
  expect(readdirSync(service.out)).toEqual(['.csvmill']);
  expect(readdirSync(join(service.out, '.csvmill', 'removing'))).toEqual([]);
});

it.each([
  ['marks the manifest', BEFORE_MARK],
  ['moves the folder', BEFORE_MOVE],
])('loses no rerun that publishes just before it %s', async (_, point) => {
  const service = await withFault({ ...point, action: 'hold' });
  const pruning = service.prune(undefined, service.faults.env);
  await service.faults.struck();
  // The new results are the same as the old, byte for byte.
  await service.run(['rerun', 'a.csv']);
  await until(async () => (await service.done('a.csv')).earlierRuns.length > 0);
  service.faults.lift();
  expect(await pruning).toMatchObject({ names: [], reasons: { 'a.csv': 'under-way' } });
  await expectSameAsRun(service, ['a.csv']);
  expect(await service.status('a.csv')).toMatchObject({ results: 'a.csv.results' });
  expect((await service.prune()).reasons).toEqual({ 'a.csv': 'rerun' });
});

it('leaves a file alone whose run is about to publish, even without Redis', async () => {
  const service = await withFault({ at: 'renameSync', match: 'previous', action: 'hold' });
  await service.roles[1].stop('SIGTERM');
  service.work([], service.faults.env);
  service.drop('a.csv', dayTable(2, 50));
  await service.faults.struck();
  const { reasons } = await service.prune(undefined, { CSVMILL_REDIS: '' });
  expect(reasons).toEqual({ 'a.csv': 'under-way' });
  service.faults.lift();
  await service.done('a.csv', 50);
  await expectSameAsRun(service, ['a.csv']);
});

it('puts back what "csvmill run" has published meanwhile', async () => {
  const service = await withFault({ ...BEFORE_MOVE, action: 'hold' });
  await service.roles[0].stop();
  const pruning = service.prune(undefined, service.faults.env);
  await service.faults.struck();
  service.drop('a.csv', dayTable(2, 50));
  await service.run(['run', service.inbox, '--out', service.out]);
  service.faults.lift();
  expect((await pruning).names).toEqual([]);
  await expectSameAsRun(service, ['a.csv']);
});
