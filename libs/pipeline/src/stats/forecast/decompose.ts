// The classical decomposition, which gives the methods their season.
import { lessMean, mapped } from '../arrays/mapped.js';

function bridgeGaps(values: Float64Array): void {
  for (let t = 1, before = 0; t < values.length; t++) {
    if (values[t] !== values[t]) continue;
    const slope = (values[t] - values[before]) / (t - before);
    for (let gap = before + 1; gap < t; gap++)
      values[gap] = values[before] + slope * (gap - before);
    before = t;
  }
}

/** Joins the values on both sides of each gap by a line. The first and last must be present. */
export function withoutGaps(values: Float64Array): Float64Array {
  const filled = values.slice();
  if (filled.includes(NaN)) bridgeGaps(filled);
  return filled;
}

/** The centred mean over one period, carried on in straight lines to both ends. */
export function movingLevel(values: Float64Array, period: number): Float64Array {
  const n = values.length;
  const half = period >> 1;
  const sums = new Float64Array(n + 1);
  for (let t = 0; t < n; t++) sums[t + 1] = sums[t] + values[t];
  const level = new Float64Array(n);
  const last = n - 1 - half;
  for (let t = half; t <= last; t++) {
    const ends = period % 2 === 0 ? (values[t - half] + values[t + half]) / 2 : 0;
    level[t] = (sums[t + half + 1] - sums[t - half] - ends) / period;
  }
  const reach = Math.min(period, last - half);
  for (let t = 1; t <= half; t++) {
    level[half - t] = level[half] - (t * (level[half + reach] - level[half])) / reach;
    level[last + t] = level[last] + (t * (level[last] - level[last - reach])) / reach;
  }
  return level;
}

export interface Season {
  /** What each phase adds to the level, starting with that of the first value. */
  effects: Float64Array;
  /** How many free numbers the effects amount to. */
  terms: number;
}

export const NO_SEASON: Season = { effects: new Float64Array(1), terms: 0 };

function circularMean(effects: Float64Array, half: number): Float64Array {
  const period = effects.length;
  const smooth = new Float64Array(period);
  let sum = 0;
  for (let i = -half; i <= half; i++) sum += effects[(i + period) % period];
  for (let phase = 0; phase < period; phase++) {
    smooth[phase] = sum / (2 * half + 1);
    sum += effects[(phase + half + 1) % period] - effects[(phase - half + period) % period];
  }
  return smooth;
}

/** Few cycles of a long season give noisy effects: Mallows's Cp says how far to smooth them. */
function smoothed(effects: Float64Array, noise: number): Season {
  const period = effects.length;
  let best = { effects, terms: period - 1 };
  let leastRisk = 2 * noise * period;
  for (let half = 1; 16 * half < period; half *= 2) {
    const smooth = circularMean(effects, half);
    const terms = period / (2 * half + 1);
    const risk = smooth.reduce((sum, e, i) => sum + (e - effects[i]) ** 2, 2 * noise * terms);
    if (risk < leastRisk) [best, leastRisk] = [{ effects: smooth, terms }, risk];
  }
  return best;
}

/** The mean of each phase, gaps aside, less the mean of all phases. */
export function meansByPhase(values: Float64Array, period: number): Float64Array {
  const sums = new Float64Array(period);
  const counts = new Float64Array(period);
  for (let t = 0; t < values.length; t++) {
    if (values[t] !== values[t]) continue;
    sums[t % period] += values[t];
    counts[t % period]++;
  }
  return lessMean(mapped(sums, (sum, phase) => sum / Math.max(1, counts[phase])));
}

/** Every day of a week informs the daily shape, so only what the days differ by is smoothed. */
function smoothedAround(effects: Float64Array, inner: number, noise: number): Season {
  const shape = meansByPhase(effects, inner);
  const rest = smoothed(
    mapped(effects, (effect, phase) => effect - shape[phase % inner]),
    noise,
  );
  return {
    effects: mapped(rest.effects, (effect, phase) => effect + shape[phase % inner]),
    terms: Math.min(effects.length - 1, rest.terms + inner - 1),
  };
}

/** `inner` is the length of a shorter season that divides `period`. */
export function seasonalEffects(values: Float64Array, period: number, inner?: number): Season {
  let effects: Float64Array = new Float64Array(period);
  let adjusted = values;
  // A gap is bridged better once the season is taken off, so gaps get a second round.
  for (let rounds = values.includes(NaN) ? 2 : 1; rounds > 0; rounds--) {
    const level = movingLevel(withoutGaps(adjusted), period);
    effects = meansByPhase(
      mapped(values, (value, t) => value - level[t]),
      period,
    );
    adjusted = mapped(values, (value, t) => value - effects[t % period]);
  }
  let squares = 0;
  let steps = 0;
  for (let t = 1; t < values.length; t++) {
    const change = adjusted[t] - adjusted[t - 1];
    if (change !== change) continue;
    squares += (change * change) / 2;
    steps++;
  }
  const noise = ((squares / Math.max(1, steps - period)) * period) / steps;
  return inner ? smoothedAround(effects, inner, noise) : smoothed(effects, noise);
}
