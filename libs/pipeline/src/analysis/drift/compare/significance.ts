// A difference counts as drift when it is both statistically significant and large enough to
// matter.
import type { Change } from '../../../core/profile/drift.js';
import { greaterOf } from '../sketch/dependence.js';
import type { ColumnSketch, Dependence } from '../sketch/sketch.js';

export type Both<Value> = [old: Value, now: Value];

/** An effect size and a p-value. */
export interface TestResult {
  size: number;
  p: number;
}

interface DriftThresholds {
  /** The minimum effect size of a shift in distribution. */
  size: number;
  /** The significance level of a single test. */
  p: number;
}

/** A column in both deliveries, and what the tests need to know about the two tables. */
export interface ColumnComparison {
  columns: Both<ColumnSketch>;
  rows: Both<number>;
  thresholds: DriftThresholds;
  /** The rows of both are sorted by a column of dates. */
  inTimeOrder: boolean;
  /** The rows of both stand in the same groups. */
  sameGroups: boolean;
}

export type ColumnChange = Omit<Change, 'column'>;

export function both<Value, Result>(
  [old, now]: Both<Value>,
  change: (value: Value, side: number) => Result,
): Both<Result> {
  return [change(old, 0), change(now, 1)];
}

/** A value that occurs in either delivery, with its count in each. */
export interface Counted<Value> {
  value: Value;
  counts: Both<number>;
}

export function countedInBoth<Value>(
  sketches: Both<{ values: Value[]; counts: number[] }>,
): Counted<Value>[] {
  const all = new Map<Value, Counted<Value>>();
  sketches.forEach(({ values, counts }, side) => {
    values.forEach((value, at) => {
      const counted = all.get(value) ?? { value, counts: [0, 0] };
      counted.counts[side] += counts[at];
      all.set(value, counted);
    });
  });
  return [...all.values()];
}

/** `scale` multiplies the minimum effect size. */
export function isDrift({ size, p }: TestResult, thresholds: DriftThresholds, scale = 1): boolean {
  return size >= scale * thresholds.size && p <= thresholds.p;
}

/**
 * Two estimates for one source may differ by this ratio. A judgement: higher lets a sorted file
 * hide a change, lower raises false alarms on wandering series.
 */
const MAX_DEPENDENCE_RATIO = 4;

/**
 * One estimate of dependence for both deliveries. The greater counts, as a short series
 * underestimates it. It is capped by the other: dependence that only one file shows comes from
 * sorting or from the change itself, and must not hide a difference.
 */
export function commonDependence(estimates: Both<Dependence>, counts: Both<number>): Dependence {
  const [a, b] = both(estimates, (own, side): Dependence => {
    const other = estimates[1 - side];
    // The factor of a trend grows with the cube of the length.
    const longer = Math.max(1, counts[side] / counts[1 - side]) ** 3;
    const most = MAX_DEPENDENCE_RATIO * other.factor * longer;
    return own.factor <= most ? own : { ...other, factor: most };
  });
  return greaterOf(a, b);
}

/** The number of independent values that so many dependent ones are worth. */
export function effectiveSampleSize(count: number, { factor }: Dependence): number {
  return Math.max(Math.min(1, count), count / factor);
}

/** The weight of a difference between two samples: one over the sum of their inverse sizes. */
export function weightOf(counts: Both<number>, dependence: Dependence): number {
  return (
    1 /
    (1 / effectiveSampleSize(counts[0], dependence) +
      1 / effectiveSampleSize(counts[1], dependence))
  );
}

/**
 * Turns a squared t statistic into a squared z-score with about the same tail. This allows for a
 * variance that was estimated from few blocks.
 */
export function correctForFreedom(square: number, { freedom }: Dependence): number {
  return 2 * freedom * Math.log1p(square / (2 * freedom));
}
