// What `model` adds to a table of records, and to any table that has a `target`.

/** The rows with one level of a category, or within one band of a measure. */
export interface OutcomeGroup {
  level?: string;
  /** The least and the greatest value in a band. */
  range?: [low: number, high: number];
  count: number;
  /** The mean of a number; else the share of the rows that have the outcome's `level`, or `commonest`. */
  mean: number | null;
  /** Of an outcome that is a number. */
  sd?: number | null;
  /** Of an outcome with several classes: the commonest in this group. */
  commonest?: string;
}

/** How the outcome differs by one other column. */
export interface OutcomeEffect {
  by: string;
  /** Columns that say nearly the same as `by`, and have no entry of their own. */
  alike: string[];
  /** The share of the outcome's variance that lies between the groups, less what chance would give. */
  explained: number;
  /** Of the chi-squared test or the analysis of variance, times the number of columns tested. */
  p: number;
  /** The effect is large and significant enough to be reported. */
  notable: boolean;
  /** Little of it is left within the groups of the strongest effect. */
  followsFirst?: true;
  groups: OutcomeGroup[];
}

export interface Outcome {
  column: string;
  /** csvmill chose the column, as no `target` was set. */
  guessed: boolean;
  kind: 'binary' | 'number' | 'classes';
  /** The value that is counted: of two the "yes" or else the rarer, and of more the commonest. */
  level?: string;
  /** The rows that have an outcome. */
  count: number;
  /** The mean of a number, or the share of `level`. */
  mean: number | null;
  /** Columns that recode the outcome, and so explain nothing. */
  alike: string[];
  /** Strongest first. */
  effects: OutcomeEffect[];
  /** What was sampled or left out, in sentences. */
  notes: string[];
}

/** Two category columns that are strongly related. */
export interface Association {
  columns: [string, string];
  /** Cramér's V with Bergsma's correction for bias. */
  v: number;
  /** Of the chi-squared test, times the number of pairs tested. */
  p: number;
  /** The rows that were used: those with both values, in a long table of a sample. */
  count: number;
  /**
   * Where the first column is `given`, the second is `level` in `share` of the rows, and elsewhere
   * in `otherShare`. Left out under `--redact`.
   */
  contrast?: { given: string; level: string; share: number; otherShare: number };
}

/** The few values at one end of a measure that lie far from all others. */
export interface FarValues {
  column: string;
  side: 'high' | 'low';
  count: number;
  scale: 'linear' | 'log';
  /** The input line of the farthest. */
  line: number;
  /** The farthest. This field and those below are left out under `--redact`. */
  value?: number;
  /** The nearest value that is not far. */
  next?: number;
  /** How many times as far from the median `value` is as `next`, on the scale where that is more. */
  ratio?: number;
  /** The name of its record, if the table has a column of names. */
  record?: string;
}

/** Zeros that seem to stand for "no value". They stay in the column and in its statistics. */
export interface SuspectZeros {
  column: string;
  count: number;
  /** The least of the other values. Left out under `--redact`. */
  next?: number;
}

/** How many of the highest are named. More names make a sentence hard to read. */
export const LEADERS = 3;

export interface NamedValue {
  record: string;
  value: number;
}

/** The records at the two ends of a measure. Left out under `--redact`. */
export interface Ranking {
  column: string;
  highest: NamedValue[];
  /** Absent if several records share the lowest value. */
  lowest?: NamedValue;
}

export interface RecordModels {
  outcome?: Outcome;
  /** Strongest first. */
  associations?: Association[];
  /** Farthest first. */
  farValues?: FarValues[];
  suspectZeros?: SuspectZeros[];
  rankings?: Ranking[];
}
