// Student's t: a search over the degrees of freedom, with location and scale refitted at each.
import { FREE } from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import { tiesOf } from '../arrays/sorted.js';
import { studentConstant } from './densities.js';
import { brentMinimum } from '../numeric/brent.js';
import { standardized, type Estimate, type FitInput } from './fit-input.js';

/** Allows tails heavier than Cauchy's. Lower would let fewer ties make the likelihood unbounded. */
const MIN_DF = 0.5;
/** No sample that we fit can tell more degrees of freedom from a normal distribution. */
const MAX_DF = 1000;
/** A guard against slow convergence; EM normally stops at its tolerance. */
const MAX_ROUNDS = 200;

class StudentFit {
  location = 0;
  variance = 1;

  constructor(private readonly scores: Float64Array) {}

  /** The greatest log-likelihood with `df` degrees of freedom. */
  profile(df: number, tolerance: number): number {
    const kernels = loadKernels();
    const { length } = this.scores;
    kernels.put(this.scores);
    for (let round = 0; round < MAX_ROUNDS && this.reweigh(df) > tolerance; round++);
    const constant = studentConstant(df) - Math.log(this.variance) / 2;
    const logs = kernels.call.sumLogTerms(FREE, length, this.location, df * this.variance);
    return length * constant - ((df + 1) / 2) * logs;
  }

  /** One step of Kent, Tyler and Vardi's EM, on the scores in the kernels' memory. Returns how far it moved. */
  private reweigh(df: number): number {
    const { scores, location, variance } = this;
    const kernels = loadKernels();
    kernels.call.sumWeighted(FREE, scores.length, location, df * variance);
    const total = kernels.sum(0);
    const shift = kernels.sum(1) / total;
    this.location += shift;
    this.variance = kernels.sum(2) / total - shift * shift;
    return Math.abs(shift) / Math.sqrt(variance) + Math.abs(this.variance / variance - 1);
  }
}

export function fitStudentT({ sorted, stats }: FitInput, bicToBeat: number): Estimate | null {
  // With such ties the likelihood grows without bound as the scale shrinks.
  if (tiesOf(sorted).longestRun >= (sorted.length * MIN_DF) / (MIN_DF + 1)) return null;
  const spread = stats.iqr / 1.35;
  const fit = new StudentFit(standardized(sorted, stats.median, spread));
  const search = (bounds: [number, number], start: number, tolerance: number): number =>
    brentMinimum(
      (logDf) => -fit.profile(Math.exp(logDf), tolerance / 20),
      bounds,
      start,
      tolerance,
    );
  const toUnits = -sorted.length * Math.log(spread);

  // Without excess kurtosis the likelihood rises towards the normal limit, unless clusters mask it.
  const kurtosis = stats.kurtosis ?? 0;
  const [least, most] = [Math.log(MIN_DF), Math.log(MAX_DF)];
  const guess = Math.log(kurtosis > 0 ? Math.min(4 + 6 / kurtosis, MAX_DF / 2) : 4);
  let logDf = kurtosis <= 0 && stats.sd < 1.5 * spread ? most : search([least, most], guess, 0.01);
  let logLikelihood = fit.profile(Math.exp(logDf), 1e-5) + toUnits;
  // Only a fit that may be the best is worth all its digits.
  if (logDf < most && 3 * Math.log(sorted.length) - 2 * logLikelihood < bicToBeat + 1) {
    logDf = search([Math.max(least, logDf - 0.1), Math.min(most, logDf + 0.1)], logDf, 2e-6);
    logLikelihood = fit.profile(Math.exp(logDf), 1e-9) + toUnits;
  }
  const df = logDf === most ? MAX_DF : Math.exp(logDf);
  const location = stats.median + spread * fit.location;
  const scale = spread * Math.sqrt(fit.variance);
  return { family: 'studentT', parameters: { location, scale, df }, logLikelihood };
}
