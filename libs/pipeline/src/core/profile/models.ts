// What `model` adds to a column and to the table. A position `x` is a Unix time when the column
// is modelled against a datetime column, and otherwise a row number, counting from 1.

export type Distribution =
  | { family: 'normal'; parameters: { mean: number; sd: number } }
  | { family: 'lognormal'; parameters: { meanlog: number; sdlog: number } }
  | { family: 'exponential'; parameters: { rate: number } }
  | { family: 'gamma' | 'weibull'; parameters: { shape: number; scale: number } }
  | { family: 'uniform'; parameters: { min: number; max: number } }
  | { family: 'studentT'; parameters: { location: number; scale: number; df: number } }
  | { family: 'mixture'; parameters: { weights: number[]; means: number[]; sds: number[] } };

export type Fit = Distribution & {
  logLikelihood: number;
  /** The Bayesian information criterion; lower is better. */
  bic: number;
  /** Kolmogorov–Smirnov distance between the fitted and the empirical distribution. */
  distance: number;
  /** The distance is small enough for the fit to describe the data. */
  good: boolean;
  /** The size of the seeded sample that was fitted, or null if all values were. */
  sample: number | null;
  /** How many values `logLikelihood`, `bic` and `distance` rest on: the same for every family. */
  judgedOn: number;
};

export interface Points {
  x: number[];
  y: number[];
}

export interface Curve {
  form: 'quadratic' | 'exponential' | 'power';
  formula: string;
  parameters: Record<string, number>;
  /** The position at which the formula's x is 0. */
  origin: number;
  r2: number;
  /** It fits these values better than the line, but wandering noise often bends as much. */
  mayBeChance: boolean;
  /** Points on the curve, for drawing. */
  points: Points;
  /** The size of the seeded sample that was fitted, or null if all values were. */
  sample: number | null;
}

/** The ordinary least-squares line. */
export interface Trend {
  /** The datetime column, or null for row order. */
  against: string | null;
  slope: number;
  /** Like `p` and `interval`, it allows for autocorrelation and a season. */
  standardError: number | null;
  /** The 95% confidence interval of the slope. Absent in results of earlier versions, as is `test`. */
  interval?: [low: number, high: number] | null;
  /** `differences` if the series may be a random walk, so that its steps were tested. */
  test?: 'levels' | 'differences' | null;
  /** The values never fall, or never rise, as those of a running total. */
  monotonic?: boolean;
  r2: number | null;
  /** The two-sided p-value of the slope. */
  p: number | null;
  /** The line passes through this point, the mean of both variables. */
  centre: { x: number; y: number };
  /** A curve that BIC prefers to the line, and whose bend is more than the noise explains. */
  curve: Curve | null;
}

/** The series thinned out for drawing: at each position, the window's range, mean and median. */
export interface Smoothing {
  window: { size: number; of: 'rows' | 'seconds' };
  x: number[];
  mean: number[];
  median: number[];
  min: number[];
  max: number[];
  /** Medians are of this many values, spread over the window, or null if of all. */
  medianSample: number | null;
}

export interface SeasonSize {
  /** In steps. */
  period: number;
  /** From 0 to 1: the share of the variance around the moving level that it explains. */
  strength: number;
  /** From its highest phase to its lowest, in the column's unit, at the latest level. */
  peakToTrough: number;
}

export interface Forecast {
  /** The methods that were combined, in words. */
  method: string;
  step: { size: number; of: 'seconds' | 'months' };
  /** The length of the season in steps, or null without one. */
  period: number | null;
  /** The season of `period`, then a shorter one within it, such as the day in a week. Absent in older results. */
  seasons?: SeasonSize[];
  times: number[];
  values: number[];
  /** The bounds of the 95% prediction interval. */
  lower: number[];
  upper: number[];
  /** The last observed steps, oldest first, to draw the forecast beside. */
  recent: Points;
  /** Mean absolute errors on the last steps, which were held out from a trial fit. */
  holdOut: { steps: number; error: number; naiveError: number } | null;
  /** `holdOut.error` is over 1% below the naive error; null without `holdOut`. Absent in older results. */
  beatsNaive?: boolean | null;
  /** What was filled in, averaged or left out, in sentences. */
  notes: string[];
}

export interface Grouping {
  by: string;
  /** Eta squared: the share of the variance that lies between the groups. */
  explained: number | null;
  /** The p-value of the one-way analysis of variance. */
  p: number | null;
  /** The effect is large and significant enough for the report to point out. */
  notable: boolean;
  /** Not notable after all: the number is a code of the category, or the category is cut from it. */
  recodes?: true;
  /** Not notable after all: the category only marks stretches of the axis, as months do. */
  followsAxis?: true;
  groups: { level: string; count: number; mean: number | null; sd: number | null }[];
}

/** The fields that a column may lack in a wide table. No finding rests on what is skipped. */
export type SkippedModel = 'fits' | 'smoothing' | 'forecast';

export interface ColumnModels {
  /** Why the column has no models, such as "a row counter". */
  notModelled?: string;
  fits?: Fit[];
  /** Best explained first. */
  groupings?: Grouping[];
}

/** Whether each pair is related. The matrices are ordered like `columns`, with null on the diagonal. */
export interface CorrelationTests {
  /** Each series' own trend, season and autocorrelation were removed. False for records in no order. */
  prewhitened: boolean;
  /** The rank correlation of what remains. */
  r: (number | null)[][];
  /** Its two-sided p-value, adjusted for the number of pairs by Holm's method. */
  p: (number | null)[][];
}

export interface Correlations {
  columns: string[];
  pearson: (number | null)[][];
  spearman: (number | null)[][];
  /** Rows in which both columns have a value. */
  pairs: number[][];
  /** Absent in results of earlier versions. */
  tests?: CorrelationTests;
  /** The columns that are the sum of others in the tested rows. Absent in results of earlier versions. */
  sums?: { total: string; parts: string[] }[];
  /** What was sampled or left out, in sentences. */
  notes: string[];
}

export interface TableModels {
  correlations?: Correlations | null;
}
