import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { openResults } from '@csvmill/pipeline';
import { readCounters } from '@csvmill/queue';
import { describe, expect, it, onTestFinished } from 'vitest';
import { contentsOf } from '../support/folder.js';
import { expectSameAsRun, sha256, testService, untilTidy } from '../support/service-test.js';
import { scratchFolders, until } from '../support/service.js';
import { weatherTable } from '../support/tables.js';
import { planFaults, SHORT_LOCK, stateOf, type Fault } from './plan.js';

describe('a frozen worker that wakes', () => {
  const POINTS: Record<string, Pick<Fault, 'at' | 'match'>> = {
    'before it makes its scratch folder': { at: 'mkdirSync', match: '^ .*scratch-\\w+/\\w+-r' },
    'in the middle of a stage': { at: 'linkSync', match: ' split' },
    'before it moves the old results aside': { at: 'renameSync', match: 'results .*/previous$' },
    'before it leaves its receipt': { at: 'renameSync', match: '/receipts/' },
  };

  /** Has a.csv done once, then freezes the worker on its second version and starts another. */
  async function freezeAt(point: Pick<Fault, 'at' | 'match'>, ...others: Fault[]) {
    const service = await testService();
    service.drop('a.csv', weatherTable(1));
    service.watch();
    const healthy = service.work(SHORT_LOCK);
    await service.reach('a.csv', 'done');
    await healthy.stop('SIGTERM');
    const plan = planFaults(service, { ...point, action: 'freeze', times: 1 });
    const frozen = service.work(SHORT_LOCK, plan.env);
    service.drop('a.csv', weatherTable(2));
    const victim = await plan.struck();
    await until(() => stateOf(victim) === 'T');
    // A stopped child cannot notice that its worker has gone.
    onTestFinished(() => void (stateOf(victim) === 'T' && process.kill(victim, 'SIGCONT')));
    const otherPlan = planFaults(service, ...others);
    const startOther = () => service.work(SHORT_LOCK, otherPlan.env);
    return { service, frozen, victim, otherPlan, startOther };
  }

  describe.each(['its job was redone', 'the file changed'])('after %s', (event) => {
    it.each(Object.keys(POINTS))('overwrites nothing, frozen %s', async (point) => {
      const { service, frozen, victim, startOther } = await freezeAt(POINTS[point]);
      const content = weatherTable(event === 'the file changed' ? 3 : 2);
      if (event === 'the file changed') service.drop('a.csv', content);
      startOther();
      const status = await until(async () => {
        const record = await service.status('a.csv');
        return record?.state === 'done' && record.sha256 === sha256(content) ? record : undefined;
      });
      const stamp = () => statSync(join(service.out, 'a.csv.results')).ctimeMs;
      const [before, counters] = [stamp(), await readCounters(service.client)];

      process.kill(victim, 'SIGCONT');
      frozen.signal('SIGCONT');
      expect(await frozen.stop('SIGTERM')).toBe(0);
      expect(await service.status('a.csv')).toEqual(status);
      expect(await readCounters(service.client)).toEqual(counters);
      expect(stamp()).toBe(before);
      const out = await openResults(service.out, {});
      expect((await out.manifestOf('a.csv'))?.outcome).toMatchObject({
        sha256: status.sha256,
      });
      await expectSameAsRun(service, ['a.csv']);
      await untilTidy(service);
    });
  });

  it('leaves the intermediate files alone of a run that has gone on without it', async () => {
    const { service, frozen, victim, otherPlan, startOther } = await freezeAt(
      POINTS['in the middle of a stage'],
      { at: 'task', match: ' report', action: 'hold' },
    );
    startOther();
    await otherPlan.struck();
    const [scratch] = scratchFolders(service);
    const names = Object.keys(contentsOf(scratch)).filter((name) => !name.startsWith('draft-'));
    const stamps = () => names.map((name) => statSync(join(scratch, name)).mtimeMs);
    const before = stamps();

    // The child alone wakes first, and so gets to finish its task.
    process.kill(victim, 'SIGCONT');
    await until(() => stateOf(victim) === 'S' && !readdirSync(scratch).join().includes('draft-'));
    frozen.signal('SIGCONT');
    await frozen.stop('SIGTERM');
    expect(stamps()).toEqual(before);
    expect(await service.status('a.csv')).toMatchObject({ state: 'running', stage: 'report' });
    otherPlan.lift();
    await service.reach('a.csv', 'done');
    await expectSameAsRun(service, ['a.csv']);
  });
});
