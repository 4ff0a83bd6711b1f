// The figures of an experiment are withheld where those of a grouping would be.
import type { Effect, Experiment } from '../../core/profile/experiment.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { redactGroup } from './redact-figures.js';

/** A difference from a known mean would give away one that is withheld. */
function withoutRevealingLevels(effect: Effect): Effect {
  if (!effect.levels) return effect;
  const levels = effect.levels.map(redactGroup);
  const shown = new Set(levels.filter(({ mean }) => mean !== null).map(({ level }) => level));
  const differences = effect.differences?.filter(
    ({ higher, lower }) => shown.has(higher) && shown.has(lower),
  );
  return { ...effect, levels, differences };
}

/** `columns` are redacted already. A response that has lost its groupings there is left out. */
export function redactExperiment(
  experiment: Experiment,
  columns: ColumnProfile[],
): Experiment | undefined {
  const responses = experiment.responses
    .filter(({ name }) => columns.some((column) => column.name === name && column.groupings))
    .map((response) => ({ ...response, effects: response.effects.map(withoutRevealingLevels) }));
  return responses.length > 0 ? { ...experiment, responses } : undefined;
}
