// Drops or rounds what the models of records would reveal of single cells. Like the figures of a
// column, it fails closed: each field that stays is named here. Levels get their stand-ins later.
import { picked } from '../../core/lists/picked.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { Outcome, OutcomeGroup, RecordModels } from '../../core/profile/records.js';
import { digitsOf, revealsCells } from './redact-figures.js';
import { roundToDigits } from './round-figures.js';

function redactGroup(
  group: OutcomeGroup,
  by: ColumnProfile | undefined,
  showsMeans: boolean,
): OutcomeGroup {
  const { level, range, count, mean, sd, commonest } = group;
  const digits = by?.stats && digitsOf(by.stats);
  const rounded: OutcomeGroup['range'] =
    range && digits
      ? [roundToDigits(range[0], digits, Math.floor), roundToDigits(range[1], digits, Math.ceil)]
      : undefined;
  // A share of 0 or 1 gives the outcome of each row in the group.
  const spread = sd === undefined && mean !== null ? Math.sqrt(mean * (1 - mean)) : (sd ?? null);
  const isShown = showsMeans && !revealsCells({ count, mean, sd: spread });
  const figures = isShown ? { mean, sd, commonest } : { mean: null };
  return { level, range: rounded, count, ...figures };
}

function redactOutcome(outcome: Outcome, columns: ColumnProfile[]): Outcome {
  const { column, kind, mean, alike, notes } = outcome;
  const named = (name: string): ColumnProfile | undefined =>
    columns.find((other) => other.name === name);
  // A column of numbers keeps its groupings only if its exact means give no value away.
  const showsMeans = kind !== 'number' || named(column)?.groupings !== undefined;
  const effects = outcome.effects.map((effect) => ({
    ...picked(effect, 'by', 'alike', 'explained', 'p', 'notable', 'followsFirst'),
    groups: effect.groups.map((group) => redactGroup(group, named(effect.by), showsMeans)),
  }));
  const about = picked(outcome, 'column', 'guessed', 'kind', 'level', 'count');
  return { ...about, mean: showsMeans ? mean : null, alike, effects, notes };
}

/** `columns` are redacted already. */
export function redactRecords(models: RecordModels, columns: ColumnProfile[]): RecordModels {
  const { outcome, associations, farValues, suspectZeros } = models;
  return {
    ...(outcome && { outcome: redactOutcome(outcome, columns) }),
    ...(associations && {
      associations: associations.map((pair) => picked(pair, 'columns', 'v', 'p', 'count')),
    }),
    ...(farValues && {
      farValues: farValues.map((far) => picked(far, 'column', 'side', 'count', 'scale', 'line')),
    }),
    ...(suspectZeros && {
      suspectZeros: suspectZeros.map((zeros) => picked(zeros, 'column', 'count')),
    }),
  };
}
