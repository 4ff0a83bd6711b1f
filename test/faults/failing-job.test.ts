import { cancelFile } from '@csvmill/queue';
import { describe, expect, it } from 'vitest';
import { expectSameAsRun, untilTidy } from '../support/service-test.js';
import { until } from '../support/service.js';
import { IN_PARTS, startWithFaults, TABLE } from './faulty-worker.js';
import { SHORT_LOCK, stateOf, type Fault } from './plan.js';

describe('a job that goes wrong', () => {
  it.each([
    ['time-limit', 'hold', ['--job-seconds', '4'], 'more than 4 s'],
    ['memory-limit', 'allocate', ['--job-megabytes', '300'], 'more than 300 MB'],
  ] as const)('is killed at its %s', async (code, action, args, cause) => {
    const fault: Fault = { at: 'task', match: '^a.csv detect', action };
    const { service, plan } = await startWithFaults([fault], [...args, '--attempts', '1']);
    const { error } = await service.reach('a.csv', 'failed');
    expect(error).toMatchObject({ code, message: expect.stringContaining(cause) });
    expect(error?.remedy).toContain(args[0]);
    expect(plan.victims().map(stateOf)).toEqual(['']);
  });

  it('fails its file if one part crashes every attempt, and leaves nothing waiting', async () => {
    const fault: Fault = { at: 'task', match: '^a.csv clean.*1 ', action: 'exit' };
    const { service, plan } = await startWithFaults([fault], [...IN_PARTS, '--attempts', '3']);
    expect(await service.reach('a.csv', 'failed')).toMatchObject({
      stage: 'clean',
      results: null,
      error: { code: 'crashed', message: 'The clean stage crashed: exit code 70' },
    });
    expect(plan.victims()).toHaveLength(3);
    await untilTidy(service);
    service.drop('b.csv', TABLE);
    await service.reach('b.csv', 'done');
  });

  it.each([
    ['with its message', [], /, Error: ECELL: injected, task$/],
    ['without its message under --redact', ['--redact'], /, Error$/],
  ])('names the error that ended the child, %s', async (_, args, ending) => {
    const fault: Fault = { at: 'task', action: 'ECELL' };
    const { service } = await startWithFaults([fault], [...args, '--attempts', '1']);
    expect((await service.reach('a.csv', 'failed')).error?.message).toMatch(ending);
  });

  it.each(['kill', 'kill-worker'] as const)('fails its file after endless %s', async (action) => {
    const args = ['--lock-seconds', action === 'kill' ? '15' : '1', '--attempts', '1'];
    const { service, plan, worker: first } = await startWithFaults([{ at: 'task', action }], args);
    let worker = first;
    await until(async () => {
      if (!worker.isAlive()) worker = service.work(args, plan.env);
      return (await service.status('a.csv'))?.state === 'failed';
    });
    expect(await service.status('a.csv')).toMatchObject({ error: { code: 'killed' } });
  });

  it('is retried after growing pauses while its fault may pass', async () => {
    const fault: Fault = { at: 'openSync', match: '^a.csv analyze', action: 'EIO', times: 3 };
    const { service, worker } = await startWithFaults([fault]);
    await service.reach('a.csv', 'done');
    const retries = worker.log.split('\n').filter((line) => line.includes('trying again'));
    const [first, second, third] = retries.map((line) => JSON.parse(line).time);
    expect(second - first).toBeGreaterThan(350);
    expect(third - second).toBeGreaterThan(700);
    await expectSameAsRun(service, ['a.csv']);
  });

  it('is killed when its file is cancelled', async () => {
    const { service, plan } = await startWithFaults([{ at: 'task', action: 'hold' }], SHORT_LOCK);
    const child = await plan.struck();
    expect(await cancelFile(service.client, 'a.csv')).toBe(true);
    await until(() => stateOf(child) === '');
    await untilTidy(service);
    expect(await service.status('a.csv')).toMatchObject({ error: { code: 'cancelled' } });
  });

  it('says so if a worker has another inbox than the watcher', async () => {
    const { service } = await startWithFaults([], ['--inbox', 'elsewhere']);
    const { error } = await service.reach('a.csv', 'failed');
    expect(error?.code).toBe('input-not-shared');
  });
});
