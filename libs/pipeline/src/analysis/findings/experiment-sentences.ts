// What one treatment of an experiment does to one response, in words.
import type {
  Effect,
  ExperimentFactor,
  LevelDifference,
  LevelMean,
} from '../../core/profile/experiment.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { oneLine } from '../../core/text/column-format.js';
import { formatNumber } from '../../core/text/numbers.js';
import { statedP } from '../../core/text/p-values.js';
import { amountIn, nameOf, namesOf, valueIn } from './phrases.js';

/** Means that turn back by less than this share of their range still rise, or fall, as a whole. */
const MAX_SETBACK = 0.1;

export interface TestedEffect {
  column: ColumnProfile;
  factor: ExperimentFactor;
  /** Without levels and differences if the profile is redacted. */
  effect: Effect;
  allowedFor: { name: string }[];
  /** The treatments that it clearly interacts with. */
  dependsOn: { name: string }[];
}

type KnownMean = LevelMean & { mean: number };

function levelName(level: string, { isAmount }: ExperimentFactor): string {
  return isAmount ? oneLine(level) : nameOf({ name: level });
}

/** Both ends have the decimals that give its width two digits, and that keep its lower end above zero. */
function intervalOf({ interval: [low, high] }: LevelDifference): string {
  const step = Math.min(
    Math.floor(Math.log10(high - low)) - 1,
    // As in the difference itself, no whole digit of the first three is rounded away.
    Math.max(0, Math.floor(Math.log10(high)) - 2),
    low > 0 ? Math.floor(Math.log10(low)) : Infinity,
  );
  const [from, to] = [low, high].map((end) =>
    formatNumber(high > low ? Math.round(end / 10 ** step) * 10 ** step : end, 10),
  );
  return `95% interval ${from} to ${to}`;
}

function basisOf({ allowedFor }: TestedEffect): string {
  return allowedFor.length > 0 ? `, allowing for ${namesOf(allowedFor)}` : '';
}

function dependenceOf({ dependsOn }: TestedEffect, what: string): string {
  return dependsOn.length > 0 ? `; the ${what} depends on ${namesOf(dependsOn)}` : '';
}

/** "rises" or "falls", if the means go one way. */
function courseOf(levels: KnownMean[]): string | undefined {
  const means = levels.map(({ mean }) => mean);
  const allowed = MAX_SETBACK * (Math.max(...means) - Math.min(...means));
  const goes = (sign: number): boolean =>
    means.every((mean, at) => means.slice(at).every((later) => sign * (mean - later) <= allowed));
  return goes(1) ? 'rises' : goes(-1) ? 'falls' : undefined;
}

function twoLevels(tested: TestedEffect, pair: LevelDifference): string {
  const { column, factor } = tested;
  const [higher, lower] = [pair.higher, pair.lower].map((level) => levelName(level, factor));
  const at = factor.isAmount ? 'at' : 'for';
  return `${nameOf(column)} is ${amountIn(column, pair.difference)} higher ${at} ${nameOf(factor)} ${higher} than ${at} ${lower} (${intervalOf(pair)})${basisOf(tested)}${dependenceOf(tested, 'difference')}.`;
}

export function clearEffect(tested: TestedEffect): string {
  const { column, factor, effect } = tested;
  const [largest] = effect.differences ?? [];
  const levels = (effect.levels ?? []).filter((level): level is KnownMean => level.mean !== null);
  const ending = `${basisOf(tested)} (${statedP(effect.p)})${dependenceOf(tested, 'effect')}.`;
  const differs = `${nameOf(column)} differs by ${nameOf(factor)}`;
  if (!largest) return differs + ending;
  if (levels.length === 2) return twoLevels(tested, largest);

  const meanAt = ({ level, mean }: KnownMean): string =>
    `${valueIn(column, mean)} ${factor.isAmount ? 'at' : 'for'} ${levelName(level, factor)}`;
  const span = (list: KnownMean[]): string =>
    `from a mean of ${meanAt(list[0])} to ${meanAt(list[list.length - 1])}`;
  const course = factor.isAmount && courseOf(levels);
  if (course) return `${nameOf(column)} ${course} with ${nameOf(factor)}, ${span(levels)}${ending}`;
  const ascending = levels.toSorted((a, b) => a.mean - b.mean);
  return `${differs}, ${span(ascending)}${ending} Those two differ by ${amountIn(column, largest.difference)} (${intervalOf(largest)}).`;
}

/** Of a treatment whose effects at the levels of another cancel out. */
export function dependentEffect({ column, factor, dependsOn }: TestedEffect, p: number): string {
  return `The effect of ${nameOf(factor)} on ${nameOf(column)} depends on ${namesOf(dependsOn)} (${statedP(p)}), and is not clear on average.`;
}

/** The interval shows how large an effect may have been missed. */
export function unclearEffect(tested: TestedEffect): string {
  const { column, factor, effect } = tested;
  const lead = `${nameOf(factor)} shows no clear effect on ${nameOf(column)}${basisOf(tested)} (${statedP(effect.p)})`;
  const [pair, ...others] = effect.differences ?? [];
  if (!pair || others.length > 0) return `${lead}.`;
  const [higher, lower] = [pair.higher, pair.lower].map((level) => levelName(level, factor));
  return `${lead}: the difference between ${higher} and ${lower} is ${amountIn(column, pair.difference)} (${intervalOf(pair)}).`;
}
