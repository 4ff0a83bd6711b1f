// What `model` adds to the profile of a table that is laid out as a designed experiment.

export interface ExperimentFactor {
  name: string;
  /** A block, such as a batch or a strip of a field, is allowed for but is not itself of interest. */
  role: 'treatment' | 'block';
  levelCount: number;
  /** The levels are amounts, such as doses, and are listed in ascending order. */
  isAmount: boolean;
  /** Each subject was measured at several of its levels. */
  isWithinSubject: boolean;
}

export interface LevelMean {
  level: string;
  /** The rows that were used. */
  count: number;
  /** Adjusted for the other factors; the plain mean if the design is balanced. Null if redacted. */
  mean: number | null;
  /** Of the rows' own values. */
  sd: number | null;
}

/** Two levels compared by Tukey's method: the 95% holds for all pairs of the factor together. */
export interface LevelDifference {
  higher: string;
  lower: string;
  difference: number;
  interval: [low: number, high: number];
  p: number;
}

/** The F test of one factor, or of the interaction of two. */
export interface Effect {
  /** The names of the factors. */
  columns: string[];
  df: number;
  errorDf: number;
  f: number;
  /** The Greenhouse–Geisser correction, by which both degrees of freedom are multiplied for `p`. */
  epsilon?: number;
  p: number;
  /** η²: its sum of squares as a share of the total. */
  explained: number;
  /** Partial η²: as a share of itself and its error. */
  partialExplained: number;
  /** Of a single treatment. */
  levels?: LevelMean[];
  /** Of a single treatment, the largest first. Of many levels, only the largest are kept. */
  differences?: LevelDifference[];
}

export interface ExperimentResponse {
  name: string;
  /** The rows that were used. */
  rows: number;
  /** The subjects that were used, if the measures are repeated. */
  subjects?: number;
  /** Single factors, then interactions. */
  effects: Effect[];
}

export interface Experiment {
  factors: ExperimentFactor[];
  /** The column that tells who or what was measured repeatedly. */
  subject?: { name: string; count: number };
  responses: ExperimentResponse[];
}

/** The columns that make the design. */
export function designColumnsOf({ factors, subject }: Experiment): string[] {
  return [...factors, ...(subject ? [subject] : [])].map(({ name }) => name);
}
