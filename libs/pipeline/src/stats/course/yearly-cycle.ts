// Whether a series has a cycle of one year, judged by the means of its months. A wave is fitted to the
// steps from month to month, because the means themselves show one by chance in any wandering series.
import type { YearlyCycle } from '../../core/profile/course.js';
import { YEAR } from '../../core/text/times.js';
import { mapped } from '../arrays/mapped.js';
import { meanOf, rangeOf, varianceOf } from '../arrays/reductions.js';
import { firstAtLeast } from '../arrays/sorted.js';
import { upperTailOfF } from '../numeric/jstat.js';
import { productsOf, regress } from '../numeric/least-squares.js';
import type { Series } from '../series/series.js';

/** Nearly two years. One year's rise and fall may never come again. */
const MIN_STEPS = 20;
/** Two centuries, which bounds the work. */
const MAX_MONTHS = 2400;
/** Strict, as every series of every table is tested. */
const LEVEL = 0.001;

/** For each twelfth of a year, NaN if it has no value. */
function monthlyMeans({ x, y }: Series, months: number): Float64Array {
  const edge = (month: number): number => firstAtLeast(x, x[0] + (month * YEAR) / 12);
  return mapped(new Float64Array(months), (_, at) => meanOf(y.subarray(edge(at), edge(at + 1))));
}

export function yearlyCycleOf(series: Series, variance: number): YearlyCycle | undefined {
  const { x } = series;
  const months = Math.round((12 * (x[x.length - 1] - x[0])) / YEAR);
  if (!(months > MIN_STEPS && months <= MAX_MONTHS) || x.length < 2 * months) return undefined;
  const means = monthlyMeans(series, months);
  const known = mapped(means, (_, at) => at).filter(
    (at) => !Number.isNaN(means[at] - means[at - 1]),
  );
  if (known.length < MIN_STEPS) return undefined;
  const steps = mapped(known, (at) => means[at] - means[at - 1]);
  const waves = [Math.sin, Math.cos].map((wave) => mapped(known, (at) => wave((at * Math.PI) / 6)));
  const { residualSquares } = regress(productsOf([mapped(known, () => 1), ...waves, steps]));
  const [gain, df] = [varianceOf(steps) * steps.length - residualSquares, steps.length - 3];
  if (!(upperTailOfF(gain / 2 / (residualSquares / df), 2, df) < LEVEL)) return undefined;

  const usual = mapped(new Float64Array(12), (_, month) =>
    meanOf(steps.filter((__, i) => known[i] % 12 === month)),
  );
  const drift = meanOf(usual);
  let reached = 0;
  const shape = mapped(usual, (step) => (reached += step - drift));
  const [low, high] = rangeOf(shape);
  const strength = Math.min(1, varianceOf(shape) / variance);
  return strength > 0 ? { strength, peakToTrough: high - low } : undefined;
}
