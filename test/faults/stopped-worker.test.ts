import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { expectSameAsRun, testService } from '../support/service-test.js';
import { until } from '../support/service.js';
import { startWithFaults } from './faulty-worker.js';
import { stateOf, type Fault } from './plan.js';

describe('on SIGTERM a worker', () => {
  const HOLD: Fault = { at: 'task', match: ' split', action: 'hold' };

  it('finishes its job and takes no more, even if its child gets the signal too', async () => {
    const { service, plan, worker } = await startWithFaults([HOLD], ['--grace-seconds', '60']);
    process.kill(await plan.struck(), 'SIGTERM');
    worker.signal('SIGTERM');
    await worker.logged('stopping');
    plan.lift();
    expect(await worker.exited).toBe(0);
    expect(await service.status('a.csv')).toMatchObject({ state: 'running', stage: 'analyze' });
    expect(await service.client.queues.of('analyze').getPrioritizedCount()).toBe(1);
  });

  it('hands its job back after the grace time, without waiting for the lock to lapse', async () => {
    const args = ['--grace-seconds', '0.3', '--lock-seconds', '3600'];
    const { service, plan, worker } = await startWithFaults([HOLD], args);
    const child = await plan.struck();
    expect(await worker.stop('SIGTERM')).toBe(0);
    expect(stateOf(child)).toBe('');
    service.work();
    await service.reach('a.csv', 'done');
    await expectSameAsRun(service, ['a.csv']);
  });

  it('ends even while Redis is away, as does a watcher', async () => {
    const { service, plan } = await startWithFaults([HOLD], ['--grace-seconds', '0.3']);
    await plan.struck();
    await service.redis.stop();
    expect(await Promise.all(service.roles.map((role) => role.stop('SIGTERM')))).toEqual([0, 0]);
  });

  it('ends after so long an outage that BullMQ is reconnecting by itself', async () => {
    const service = await testService();
    const worker = service.work();
    const clients = async () => `${await service.client.redis.client('LIST')}`;
    await until(async () => /name=\S+ .*cmd=bzpopmin/.test(await clients()));
    await service.redis.stop();
    // BullMQ gives a blocking command 6 s, and tells nobody when they are up.
    await sleep(7000);
    expect(await worker.stop('SIGTERM')).toBe(0);
  });

  it('ends while its start waits for Redis', async () => {
    const service = await testService();
    const { redis } = service.client;
    await redis.call('CLIENT', 'PAUSE', 600_000, 'WRITE');
    const worker = service.work();
    await until(async () => /flags=b /.test(`${await redis.client('LIST')}`));
    expect(await worker.stop('SIGTERM')).toBe(0);
    expect(worker.log).not.toContain('working');
  });
});
