// What a thread can be asked to do. Arguments and results are plain data.
import type { FileSettings } from '@csvmill/settings';
import type { PartReport } from '../clean/read-part.js';
import type { Plan } from '../flow/plan.js';
import { runTask } from '../flow/run-task.js';

export interface SurveyedPart {
  report: PartReport;
  /** The values of the columns that were asked for. */
  values: Record<number, Float64Array>;
}

async function surveyPart(
  plan: Plan,
  part: number,
  settings: FileSettings,
  wanted: number[],
): Promise<SurveyedPart> {
  const { rangeOf, readPart } = await import('../clean/read-part.js');
  const { report, buffers } = readPart(plan, rangeOf(plan, part), settings);
  return {
    report,
    values: Object.fromEntries(wanted.map((column) => [column, buffers[column].view().slice()])),
  };
}

export const THREAD_WORK = { runTask, surveyPart };
export type ThreadWork = typeof THREAD_WORK;
