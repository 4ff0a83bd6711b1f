import { STAGES } from '@csvmill/pipeline';
import { describe, expect, it } from 'vitest';
import { expectSameAsRun, testService, untilTidy } from '../support/service-test.js';
import { until } from '../support/service.js';
import { IN_PARTS, startWithFaults, TABLE } from './faulty-worker.js';
import { planFaults, SHORT_LOCK, stateOf, type Fault } from './plan.js';

/** As each stage is about to keep a file that it has written. */
function inEveryStage(action: Fault['action'], times: number): Fault[] {
  return STAGES.map((stage) => ({ at: 'linkSync', match: `^a.csv ${stage}`, action, times }));
}

describe('kill -9', () => {
  it('of the child, twice in every stage, and more often than --attempts, loses nothing', async () => {
    const { service, plan } = await startWithFaults(inEveryStage('kill', 2), ['--attempts', '1']);
    await service.reach('a.csv', 'done');
    expect(plan.victims()).toHaveLength(12);
    await expectSameAsRun(service, ['a.csv']);
  });

  it('of the worker, in every stage, loses nothing and leaves no child behind', async () => {
    const args = [...SHORT_LOCK, ...IN_PARTS];
    const {
      service,
      plan,
      worker: first,
    } = await startWithFaults(inEveryStage('kill-worker', 1), args);
    let worker = first;
    await until(async () => {
      if (!worker.isAlive()) worker = service.work(args, plan.env);
      return (await service.status('a.csv'))?.state === 'done';
    });
    expect(plan.victims()).toHaveLength(6);
    // Each was blocked in the middle of its task, deaf to its channel.
    await until(() => plan.victims().every((pid) => stateOf(pid) === ''), 20);
    await expectSameAsRun(service, ['a.csv']);
    await untilTidy(service);
  });

  it('of the worker is made good within 30 s on default settings', async () => {
    const service = await testService({});
    const death = planFaults(service, { at: 'task', match: ' analyze', action: 'kill-worker' });
    service.drop('a.csv', TABLE);
    service.watch();
    await service.work([], death.env).exited;
    const killedAt = Date.now();
    const resumption = planFaults(service, { at: 'task', action: 'delay', times: 1 });
    service.work([], resumption.env);
    await resumption.struck();
    // The bound comes from time-outs, which add up to 21 s, not from the machine's speed.
    expect(Date.now() - killedAt).toBeLessThan(30_000);
    await service.reach('a.csv', 'done');
  });
});
