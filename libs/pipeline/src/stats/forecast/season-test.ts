// Tests a period for seasonality. The null model regresses each value on a line and on earlier
// values, which absorbs the trends, random walks and slow swings that a plain analysis of variance
// would mistake for seasons. An F test asks whether seasonal terms improve on it.
import { upperTailOfF } from '../numeric/jstat.js';
import { productsOf, regress } from '../numeric/least-squares.js';
import { mapped } from '../arrays/mapped.js';
import { dot, weightedDot } from '../arrays/reductions.js';

/** Exponential moving averages stand in for long lags: [minimum series length, smoothing rate]. */
const MEMORIES = [
  [0, 1],
  [60, 0.3],
  [200, 0.06],
  [1000, 0.012],
];
/** Series lengths from which a further regressor is worth its degree of freedom. */
const SECOND_LAG_FROM = 30;
const SLOPE_FROM = 200;
/** A season is tried as one wave, as three, and as a free value for each phase. */
const WAVES = [1, 3];
/** A weaker seasonal lag is no use for forecasting, and two spikes a period apart can make one. */
const MIN_LAG_COEFFICIENT = 0.5;

interface PeriodResult {
  /** The least p of the shapes tried, times their number. */
  p: number;
  /** The best BIC of those shapes. */
  bic: number;
}

function fillRunningMean(
  values: Float64Array,
  rate: number,
  lag: number,
  means: Float64Array,
): void {
  for (let t = lag; t < values.length; t++) {
    means[t] = means[t - 1] + rate * (values[t - lag] - means[t - 1]);
  }
}

function runningMean(values: Float64Array, rate: number, lag: number): Float64Array {
  const means = new Float64Array(values.length).fill(values[0]);
  fillRunningMean(values, rate, lag, means);
  return means;
}

function multiply(values: Float64Array, factors: Float64Array): void {
  for (let t = 0; t < values.length; t++) values[t] *= factors[t];
}

function sumsByPhase(column: Float64Array, period: number): Float64Array {
  const sums = new Float64Array(period);
  for (let t = 0, phase = 0; t < column.length; t++) {
    sums[phase] += column[t];
    if (++phase === period) phase = 0;
  }
  return sums;
}

export class SeasonTest {
  /** A constant, the other regressors, and the values; all 0 in steps that were not observed. */
  private readonly columns: Float64Array[];
  private readonly products: Float64Array;
  private readonly rows: number;
  private readonly squares: number;

  /** `values` have their gaps filled; `observed` is 0 there, and 1 elsewhere. */
  constructor(values: Float64Array, observed: Float64Array) {
    const n = values.length;
    const past = MEMORIES.filter(([from]) => n >= from).map(([, rate]) =>
      runningMean(values, rate, 1),
    );
    // A mean of a mean lags behind it by the slope, which lets the past follow a bending trend.
    if (n >= SLOPE_FROM) past.push(runningMean(past[1], MEMORIES[1][1], 1));
    if (n >= SECOND_LAG_FROM) past.push(runningMean(values, 1, 2));
    const used = observed.slice().fill(0, 0, n >= SECOND_LAG_FROM ? 2 : 1);
    this.columns = [used, mapped(values, (_, t) => t / n - 0.5), ...past, values.slice()];
    for (const column of this.columns) multiply(column, used);
    this.products = productsOf(this.columns);
    this.rows = this.products[0];
    this.squares = regress(this.products.slice()).residualSquares;
  }

  /** With `robust`, heavy tails reduce the degrees of freedom, which takes another pass. */
  testPeriod(period: number, robust = false): PeriodResult {
    const sums = this.columns.map((column) => sumsByPhase(column, period));
    const free = this.withPhases(sums);
    const terms = sums[0].filter((count) => count > 0).length - 1;
    // A few spikes that happen to line up are weaker support than their squares suggest.
    const factor = robust ? this.freedomFactor(free.coefficients, sums) : 1;
    const results = WAVES.filter((waves) => 2 * waves < terms - 1).map((waves) =>
      this.fTest(this.withWaves(sums, waves), 2 * waves, factor),
    );
    results.push(this.fTest(free.residualSquares, terms, factor));
    return {
      p: results.length * Math.min(...results.map(({ p }) => p)),
      bic: Math.min(...results.map(({ bic }) => bic)),
    };
  }

  /** The p of a multiple of `period` against `period` itself, with a free value for each phase. */
  pOfLonger(period: number, multiple: number): number {
    const sums = this.columns.map((column) => sumsByPhase(column, multiple));
    const { coefficients, residualSquares } = this.withPhases(sums);
    const shorter = this.withPhases(this.columns.map((column) => sumsByPhase(column, period)));
    const [terms, df] = [multiple - period, this.rows - this.columns.length - multiple];
    if (df < 2) return 1;
    const factor = this.freedomFactor(coefficients, sums);
    const f = (shorter.residualSquares / residualSquares - 1) * (df / terms);
    return upperTailOfF(f, terms * factor, df * factor);
  }

  /** The p of the value one period earlier, as a further regressor with a positive weight. */
  pOfSeasonalLag(period: number): number {
    const values = this.columns[this.columns.length - 1];
    if (dot(values.subarray(period), values) < (MIN_LAG_COEFFICIENT / 2) * dot(values, values))
      return 1;
    const regressors = this.columns.slice(0, -1).map((column) => column.subarray(period));
    const lagged = mapped(regressors[0], (used, t) => used * values[t]);
    const df = dot(regressors[0], regressors[0]) - regressors.length - 1;
    const without = regress(productsOf([...regressors, values.subarray(period)]));
    const { coefficients, residualSquares } = regress(
      productsOf([...regressors, lagged, values.subarray(period)]),
    );
    if (df < 2 || coefficients[regressors.length] < MIN_LAG_COEFFICIENT) return 1;
    return upperTailOfF((without.residualSquares / residualSquares - 1) * df, 1, df);
  }

  private fTest(squares: number, terms: number, factor: number): PeriodResult {
    const df = this.rows - (this.columns.length - 1) - terms;
    if (df < 2 || terms < 1 || !(squares > 0)) return { p: 1, bic: Infinity };
    const f = (this.squares - squares) / terms / (squares / df);
    return {
      p: upperTailOfF(f, Math.max(Math.min(2, terms), terms * factor), Math.max(2, df * factor)),
      bic: this.rows * Math.log(squares) + terms * Math.log(this.rows),
    };
  }

  /** A free value for each phase is the same as taking each phase's mean off every column. */
  private withPhases(sums: Float64Array[]): ReturnType<typeof regress> {
    const size = sums.length;
    const inverseCounts = mapped(sums[0], (count) => (count > 0 ? 1 / count : 0));
    const products = new Float64Array(size * size);
    for (let i = 1; i < size; i++) {
      for (let j = i; j < size; j++) {
        const at = i * size + j;
        products[at] = this.products[at] - weightedDot(sums[i], sums[j], inverseCounts);
      }
    }
    return regress(products);
  }

  private withWaves(sums: Float64Array[], count: number): number {
    const [counts] = sums;
    const ones = new Float64Array(counts.length).fill(1);
    const waves = wavesOf(counts.length, count);
    const size = waves.length + sums.length;
    const products = new Float64Array(size * size);
    waves.forEach((wave, i) => {
      for (let j = i; j < size; j++) {
        products[i * size + j] =
          j < waves.length
            ? weightedDot(wave, waves[j], counts)
            : weightedDot(wave, sums[j - waves.length], ones);
      }
    });
    for (let i = 0; i < sums.length; i++) {
      const row = this.products.subarray(i * sums.length, (i + 1) * sums.length);
      products.set(row, (waves.length + i) * size + waves.length);
    }
    return regress(products).residualSquares;
  }

  /** Scales the degrees of freedom: 1 for normal residuals, and less with excess kurtosis. */
  private freedomFactor(coefficients: number[], sums: Float64Array[]): number {
    const weights = [...coefficients.map((coefficient) => -coefficient), 1];
    const combine = (columns: Float64Array[], at: number): number => {
      let sum = 0;
      for (let i = 0; i < columns.length; i++) sum += weights[i] * columns[i][at];
      return sum;
    };
    const means = mapped(sums[0], (count, phase) => combine(sums, phase) / count);
    let second = 0;
    let fourth = 0;
    for (let t = 0; t < this.columns[0].length; t++) {
      if (this.columns[0][t] === 0) continue;
      const square = (combine(this.columns, t) - means[t % means.length]) ** 2;
      second += square;
      fourth += square * square;
    }
    const excess = Math.max(0, (this.rows * fourth) / (second * second) - 3);
    return 1 / (1 + (excess * means.length) / this.rows);
  }
}

/** The cosine and sine of the first `count` harmonics, each from the one before. */
function wavesOf(period: number, count: number): Float64Array[] {
  const waves = Array.from({ length: 2 * count }, () => new Float64Array(period));
  const turnCos = Math.cos((2 * Math.PI) / period);
  const turnSin = Math.sin((2 * Math.PI) / period);
  for (let phase = 0, cos = 1, sin = 0; phase < period; phase++) {
    waves[0][phase] = cos;
    waves[1][phase] = sin;
    for (let k = 2; k < waves.length; k += 2) {
      waves[k][phase] = waves[k - 2][phase] * cos - waves[k - 1][phase] * sin;
      waves[k + 1][phase] = waves[k - 1][phase] * cos + waves[k - 2][phase] * sin;
    }
    cos = waves[0][phase] * turnCos - sin * turnSin;
    sin = sin * turnCos + waves[0][phase] * turnSin;
  }
  return waves;
}
