import { testService } from '../support/service-test.js';
import { weatherTable } from '../support/tables.js';
import { planFaults, type Fault } from './plan.js';

export const TABLE = weatherTable(1, 300);
export const IN_PARTS = ['--part-bytes', '4000'];

/** A watcher, and a worker with faults that is at work on a.csv. */
export async function startWithFaults(faults: Fault[], args: string[] = []) {
  const service = await testService();
  const plan = planFaults(service, ...faults);
  service.drop('a.csv', TABLE);
  service.watch();
  return { service, plan, worker: service.work(args, plan.env) };
}
