import { formatOf } from '../../../core/text/column-format.js';
import { formatShare } from '../../../core/text/numbers.js';
import { INDEPENDENT } from '../sketch/dependence.js';
import { quantileOf, shareOf, type Dependence, type NumberSketch } from '../sketch/sketch.js';
import {
  both,
  commonDependence,
  correctForFreedom,
  countedInBoth,
  isDrift,
  weightOf,
  type Counted,
} from './significance.js';
import type { Both, ColumnComparison, TestResult, ColumnChange } from './significance.js';
import { areSorted } from './skipped-columns.js';
import { normalPValue, fisherTest, chiSquaredTest } from './proportions.js';
import { sumOf } from '../../../stats/arrays/reductions.js';

/** Up to this many distinct values (months, ratings) are also compared as categories. */
const FEW_VALUES = 12;
/** Each tail left out of a column's usual range, so that a few outliers do not stretch it. */
const TAIL = 0.005;

interface Samples {
  numbers: Both<NumberSketch>;
  points: Counted<number>[];
  totals: Both<number>;
  dependence: Dependence;
  show: (value: number) => string;
}

type Shift = TestResult & { detail?: string };

/**
 * The size is Kuiper's V: the most by which the share of any range of values differs. Kuiper's test
 * notices any change of shape; the rank-sum test needs fewer rows to notice one of level.
 */
function bulkShift({ points, totals, dependence }: Samples): Shift {
  const all = sumOf(totals);
  let [gap, above, below, lead, ties] = [0, 0, 0, 0, 0];
  for (const { counts } of points) {
    const [old, now] = both(counts, (count, side) => count / totals[side]);
    lead += now * (gap + (old - now) / 2);
    gap += old - now;
    [above, below] = [Math.max(above, gap), Math.max(below, -gap)];
    ties += (sumOf(counts) / all) ** 3;
  }
  const [size, weight] = [above + below, weightOf(totals, dependence)];
  const square = correctForFreedom(4 * weight * size ** 2, dependence);
  const kuiper = square < 4 ? 1 : 2 * (square - 1) * Math.exp(-square / 2);
  // With heavy ties the rank sum is a count of a few rows, and far from normal.
  const isSmooth = weight * (1 - ties) ** 2 >= 3;
  const rankSum = correctForFreedom((12 * weight * lead ** 2) / (1 - ties), dependence);
  return { size, p: Math.min(1, 2 * kuiper, isSmooth ? 2 * normalPValue(rankSum) : 1) };
}

/** Flags, ratings and codes, where a rare value may become far less rare. */
function shiftOfFewValues({ points, totals, dependence, show }: Samples): Shift | undefined {
  if (points.length > FEW_VALUES) return undefined;
  const tests = points.map(({ counts }) => fisherTest(counts, totals, dependence).size);
  const { value, counts } = points[tests.lastIndexOf(Math.max(...tests))];
  const [old, now] = both(counts, (count, side) => formatShare(count / totals[side]));
  const tallies = points.map((point) => point.counts);
  const detail = `The share of ${show(value)} went from ${old} to ${now}.`;
  return { ...chiSquaredTest(tallies, dependence), detail };
}

/** A few percent of values far beyond the usual range of one side, as from a mix of units. */
function farValues({ numbers, totals, dependence, show }: Samples, side: number): Shift {
  const [low, high] = [TAIL, 1 - TAIL].map((share) => quantileOf(numbers[side], share));
  const [from, to] = [low - (high - low), high + (high - low)];
  const shares = both(numbers, (sketch) => shareOf(sketch, (value) => value < from || value > to));
  const hits = both(shares, (share, at) => share * totals[at]);
  const [old, now] = both(shares, formatShare);
  const detail = `The share of values far outside ${show(low)} to ${show(high)} went from ${old} to ${now}.`;
  return { ...fisherTest(hits, totals, dependence), detail };
}

/**
 * Whether the two ranges lie many times their own width apart. Rank tests cannot detect that in a
 * short or wandering series. The fewer the values, the wider the gap must be.
 */
function areFarApart([old, now]: Both<NumberSketch>): boolean {
  const values = Math.min(old.distinct, now.distinct);
  const gap = Math.max(now.min - old.max, old.min - now.max);
  const range = Math.min(old.max - old.min, now.max - now.min);
  return values >= 4 && gap > range * (20 + 4000 / values ** 2);
}

function dependenceOf(
  numbers: Both<NumberSketch>,
  totals: Both<number>,
  comparison: ColumnComparison,
): Dependence {
  if (areSorted(numbers, comparison)) return INDEPENDENT;
  const estimates = both(
    numbers,
    ({ dependence, withinGroups }) => (comparison.sameGroups && withinGroups) || dependence,
  );
  return commonDependence(estimates, totals);
}

/** Says what moved most: the middle, the spread, or else the shape. */
function describe({ numbers, show }: Samples): string {
  const at = (share: number): Both<number> => both(numbers, (side) => quantileOf(side, share));
  const [lows, medians, highs] = [at(0.1), at(0.5), at(0.9)];
  const widths = both(highs, (high, side) => high - lows[side]);
  const [old, now] = both(lows, (low, side) => `${show(low)} to ${show(highs[side])}`);
  const [moved, widened] = [medians[1] - medians[0], widths[1] - widths[0]];
  const bulk = `80% of the values lie from ${now}, before from ${old}.`;
  if (Math.abs(moved) > Math.max(Math.min(...widths) / 20, Math.abs(widened) / 3)) {
    const change = `${moved > 0 ? 'rose' : 'fell'} from ${show(medians[0])} to ${show(medians[1])}`;
    return `The median ${change}.${Math.max(...widths) > 0 ? ` ${bulk}` : ''}`;
  }
  if (Math.abs(widened) <= Math.min(...widths) / 10) return `The shape changed: ${bulk}`;
  return `The spread ${widened > 0 ? 'widened' : 'narrowed'}: ${bulk}`;
}

export function compareNumbers(
  numbers: Both<NumberSketch>,
  comparison: ColumnComparison,
): ColumnChange[] {
  const totals = both(numbers, ({ counts }) => sumOf(counts));
  const medians = both(numbers, (sketch) => quantileOf(sketch, 0.5));
  const [, { min, max }] = numbers;
  const iqr = quantileOf(numbers[1], 0.75) - quantileOf(numbers[1], 0.25);
  const stats = { min, max, median: medians[1], iqr };
  const samples: Samples = {
    numbers,
    points: countedInBoth(numbers).sort((a, b) => a.value - b.value),
    totals,
    dependence: dependenceOf(numbers, totals, comparison),
    show: formatOf({ type: comparison.columns[1].type, stats }).value,
  };
  const bulk = bulkShift(samples);
  const shifts = [shiftOfFewValues(samples), bulk, farValues(samples, 0), farValues(samples, 1)];
  const found = shifts.find((shift) => shift && isDrift(shift, comparison.thresholds));
  if (!found && !areFarApart(numbers)) return [];
  const { size, p, detail } = found ?? bulk;
  const isConstant = numbers.every(({ distinct }) => distinct === 1);
  const [old, now] = both(medians, samples.show);
  const message = isConstant
    ? `Every value is ${now}, before ${old}.`
    : (detail ?? describe(samples));
  return [{ kind: 'distribution', message, old: medians[0], new: medians[1], size, p }];
}
