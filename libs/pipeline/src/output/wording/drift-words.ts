// Drift in words, for the report and the terminal alike.
import { groupedBy } from '../../core/lists/grouped-by.js';
import type { ChangeKind, Drift } from '../../core/profile/drift.js';

export const CHANGE_NAMES: Record<ChangeKind, string> = {
  added: 'added',
  removed: 'removed',
  renamed: 'renamed',
  retyped: 'retyped',
  unit: 'unit',
  missing: 'missing cells',
  invalid: 'invalid cells',
  'new-categories': 'new values',
  'vanished-categories': 'vanished values',
  distribution: 'distribution',
  misplaced: 'misplaced',
};

/** The columns whose values were not compared, by the reason. */
export function notComparedSets({
  notCompared,
}: Pick<Drift, 'notCompared'>): [reason: string, columns: string[]][] {
  const sets = groupedBy(notCompared, ({ reason }) => reason);
  return sets.map((set) => [set[0].reason, set.map(({ column }) => column)]);
}
