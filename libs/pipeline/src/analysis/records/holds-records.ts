import type { Profile } from '../../core/profile/profile.js';

/** The readings of a sensor, however irregular, are far more like their neighbours than this. */
const MAX_LAG = 0.3;

/** Whether the rows are separate things that each have a time, such as catches or orders, and no readings of one thing. */
export function areDatedRecords({ structure, columns, rows }: Profile): boolean {
  if (structure?.axis.kind !== 'time' || structure.axis.across || structure.series.length > 0)
    return false;
  const { start, end, step } = structure.axis;
  const isOneEachStep = step !== null && !(rows > 2 * ((end - start) / step + 1));
  if (isOneEachStep) return false;
  const measures = columns.filter(({ purpose }) => purpose === 'measure');
  const unlike = measures.filter(({ stats }) => (stats?.lag1 ?? 1) < MAX_LAG);
  const hasKinds = columns.some(({ purpose, type }) => purpose === 'category' && type === 'text');
  return hasKinds && 2 * unlike.length > measures.length;
}

export function holdsRecords(profile: Profile): boolean {
  const { isUnordered, axis } = profile.structure ?? {};
  return !axis?.across && (isUnordered || areDatedRecords(profile));
}
