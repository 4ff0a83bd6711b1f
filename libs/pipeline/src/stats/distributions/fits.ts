// Fits each family of distributions by maximum likelihood, and ranks the fits by BIC.
import type { ColumnAnalysis, Stats } from '../../core/profile/analysis.js';
import type { Fit } from '../../core/profile/models.js';
import { cdfOf } from './densities.js';
import { mapped } from '../arrays/mapped.js';
import {
  fitExponential,
  fitGamma,
  fitLognormal,
  fitNormal,
  fitUniform,
} from './direct-families.js';
import { distanceByRounding, kolmogorovSmirnov } from './kolmogorov-smirnov.js';
import type { Estimate, FitInput } from './fit-input.js';
import { fitMixture } from './mixture.js';
import { fitStudentT } from './student-t.js';
import { fitWeibull } from './weibull.js';

/** Nearly any family fits fewer values, or fewer distinct ones, than these. */
const MIN_VALUES = 8;
const MIN_DISTINCT = 3;
/** Below this spread of the logarithms, rounding decides between the positive families. */
const MIN_LOG_SD = 1e-10;
/** A Kolmogorov–Smirnov distance this small is accepted even where it is significant. */
const HARMLESS_DISTANCE = 0.03;
/** A larger distance is rejected even where too few values make it insignificant. */
const MAX_DISTANCE = 0.25;
/** Fewer different values than this are categories or counts, not rounded measurements. */
const MIN_ROUNDED = 10;

/** Null if the family cannot describe the values. `bicToBeat` is the best so far. */
type Family = (input: FitInput, bicToBeat: number) => Estimate | null;

const DIRECT: Family[] = [fitNormal, fitLognormal, fitExponential, fitGamma, fitUniform];
/** These rest on the sample alone. The costliest come last, so that they can stop early if they cannot beat the best BIC. */
const ITERATIVE: Family[] = [fitWeibull, fitStudentT, fitMixture];

/** Stephens's 5% critical value of the Kolmogorov–Smirnov distance, plus room for rounding. */
function allowedDistance(sorted: Float64Array, distinct: number): number {
  const byChance = 1.358 / (Math.sqrt(sorted.length) + 0.12);
  const rounding = distinct < MIN_ROUNDED ? 0 : distanceByRounding(sorted);
  return Math.min(MAX_DISTANCE, Math.max(HARMLESS_DISTANCE, byChance) + rounding);
}

function scoreFit(
  estimate: Estimate,
  sorted: Float64Array,
  sample: number | null,
  allowed: number,
): Fit | null {
  const n = sorted.length;
  const numbers = Object.values<number | number[]>(estimate.parameters).flat();
  if (![...numbers, estimate.logLikelihood].every(Number.isFinite)) return null;
  // A mixture's weights add up to 1, so one of them is not free.
  const free = numbers.length - (estimate.family === 'mixture' ? 1 : 0);
  const bic = free * Math.log(n) - 2 * estimate.logLikelihood;
  const distance = kolmogorovSmirnov(sorted, cdfOf(estimate));
  if (Number.isNaN(distance)) return null;
  return { ...estimate, bic, distance, good: distance <= allowed, sample, judgedOn: n };
}

/** Whether a column has enough values, and enough different ones, to tell the families apart. */
export function canBeFitted(
  stats: Stats | null | undefined,
  count: number,
): stats is FitInput['stats'] {
  return !!stats?.sd && count >= MIN_VALUES && stats.distinct >= MIN_DISTINCT;
}

/** Best BIC first. `sorted` holds the column's `count` values, or a sample of them. */
export function fitsOf(sorted: Float64Array, count: number, analysis: ColumnAnalysis): Fit[] {
  const { stats, logMoments = null } = analysis;
  if (!canBeFitted(stats, count)) return [];
  const logs = logMoments && logMoments.sd > MIN_LOG_SD ? mapped(sorted, Math.log) : null;
  const input = { sorted, logs, count, stats, logMoments };
  const allowed = allowedDistance(sorted, stats.distinct);
  const fits: Fit[] = [];
  for (const fit of [...DIRECT, ...ITERATIVE]) {
    const estimate = fit(input, Math.min(...fits.map(({ bic }) => bic)));
    const sample = ITERATIVE.includes(fit) && sorted.length < count ? sorted.length : null;
    const scored = estimate && scoreFit(estimate, sorted, sample, allowed);
    if (scored) fits.push(scored);
  }
  return fits.sort((a, b) => a.bic - b.bic);
}
