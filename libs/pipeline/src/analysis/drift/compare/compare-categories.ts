import { unescapeLine } from '../../../store/stored-columns.js';
import { oneLine, shortened } from '../../../core/text/column-format.js';
import { counted, formatCount, formatShare, listed } from '../../../core/text/numbers.js';
import { INDEPENDENT } from '../sketch/dependence.js';
import { MAX_CATEGORIES } from '../sketch/sketch-categories.js';
import { type CategorySketch, type Dependence } from '../sketch/sketch.js';
import { both, commonDependence, countedInBoth, isDrift, type Counted } from './significance.js';
import type { Both, ColumnComparison, TestResult, ColumnChange } from './significance.js';
import { fisherTest, chiSquaredTest } from './proportions.js';
import { sumOf } from '../../../stats/arrays/reductions.js';

/** Categories named in a message, and listed in a change: few enough to read. */
const MAX_NAMED = 3;
const MAX_LISTED = 20;
/**
 * Among up to this many categories, a new or vanished one counts from a share of 0.1%; among more,
 * rare ones come and go, and it needs 1%. Effect sizes go with the root of the share, hence √0.1.
 */
const SHORT_LIST = 100;
const SHORT_LIST_SCALE = 0.316;

type Category = Counted<string>;

interface Tallies {
  categories: Category[];
  totals: Both<number>;
  dependence: Dependence;
}

/** The categories of both deliveries, the commonest first. */
export function categoriesOf(sketches: Both<CategorySketch>): Category[] {
  const [old, now] = both(sketches, ({ counts }) => sumOf(counts));
  const weight = ({ counts }: Category): number => counts[0] / old + counts[1] / now;
  return countedInBoth(sketches)
    .map(({ value, counts }) => ({ value: unescapeLine(value), counts }))
    .sort((a, b) => weight(b) - weight(a));
}

/** Cell text stands in double quotes and holds none, so that redacting finds all of it. */
function quoted(value: string): string {
  return `"${oneLine(shortened(value, 40)).replaceAll('"', "'")}"`;
}

function countSingletons(counts: number[]): number {
  return counts.filter((count) => count === 1).length;
}

/** The categories that only one side has, if chance does not explain them singly or together. */
function onlyIn(
  side: number,
  { categories, totals, dependence }: Tallies,
  { thresholds }: ColumnComparison,
): (TestResult & { found: Category[] }) | undefined {
  const own = categories.filter(({ counts }) => counts[1 - side] === 0);
  const known = categories.length - own.length;
  const scale = known <= SHORT_LIST ? SHORT_LIST_SCALE : 1;
  // Good–Turing: the share of values seen once estimates the share of unseen ones.
  const hits: Both<number> = [0, 0];
  hits[side] = sumOf(own.map(({ counts }) => counts[side]));
  hits[1 - side] = countSingletons(categories.map(({ counts }) => counts[1 - side]));
  const together = fisherTest(hits, totals, dependence);
  const isMore = hits[side] / totals[side] > (2 * hits[1 - side]) / totals[1 - side];
  if (isMore && isDrift(together, thresholds, scale)) return { ...together, found: own };

  const singly = own
    .map((category) => {
      const { size, p } = fisherTest(category.counts, totals, dependence);
      return { category, size, p: Math.min(1, p * categories.length) };
    })
    .filter((result) => isDrift(result, thresholds, scale));
  if (singly.length === 0) return undefined;
  return { size: singly[0].size, p: singly[0].p, found: singly.map(({ category }) => category) };
}

function describeCategories(side: number, found: Category[], totals: Both<number>): ColumnChange {
  const values = found.map(({ value, counts }) => ({ value, count: counts[side] }));
  const share = formatShare(sumOf(values.map(({ count }) => count)) / totals[side]);
  const names = values.slice(0, MAX_NAMED).map(({ value }) => quoted(value));
  if (values.length > MAX_NAMED) names.push(`${formatCount(values.length - MAX_NAMED)} more`);
  const [are, they] = values.length > 1 ? ['are', 'they'] : ['is', 'it'];
  return {
    kind: side === 1 ? 'new-categories' : 'vanished-categories',
    message:
      side === 1
        ? `${listed(names)} ${are} new, with ${share} of the values.`
        : `${listed(names)} ${are} gone; ${they} had ${share} of the values.`,
    values: values.slice(0, MAX_LISTED),
  };
}

function shiftAmong(
  kept: Category[],
  { totals, dependence }: Tallies,
  comparison: ColumnComparison,
): ColumnChange[] {
  const tallies = kept.map(({ counts }) => counts);
  const result = chiSquaredTest(tallies, dependence);
  if (!isDrift(result, comparison.thresholds)) return [];
  const moved = ({ counts }: Category): number =>
    Math.abs(counts[0] / totals[0] - counts[1] / totals[1]);
  const moves = kept
    .toSorted((a, b) => moved(b) - moved(a))
    .slice(0, Math.min(MAX_NAMED, kept.length - 1))
    .map(({ value, counts }) => {
      const [old, now] = both(counts, (count, side) => formatShare(count / totals[side]));
      return `${quoted(value)} from ${old} to ${now}`;
    });
  return [{ kind: 'distribution', message: `The shares moved: ${listed(moves)}.`, ...result }];
}

/** Detects a change from a short list of values to very many values, or the reverse. */
export function compareCardinality(
  sketches: Both<CategorySketch>,
  comparison: ColumnComparison,
): ColumnChange[] {
  const totals = both(sketches, ({ counts }) => sumOf(counts));
  const once = both(sketches, ({ counts }) => countSingletons(counts));
  const closed = sketches.findIndex(({ cut }) => !cut);
  if (closed < 0 || 10 * sketches[closed].counts.length > MAX_CATEGORIES) return [];
  const result = fisherTest(once, totals, INDEPENDENT);
  const isFewer = 10 * (once[closed] / totals[closed]) < once[1 - closed] / totals[1 - closed];
  if (!isFewer || sketches[closed].grouped || !isDrift(result, comparison.thresholds)) return [];
  const [old, now] = both(sketches, ({ cut, counts }) =>
    cut ? `more than ${formatCount(MAX_CATEGORIES)}` : formatCount(counts.length),
  );
  const message = `The number of different values went from ${old} to ${now}.`;
  return [{ kind: closed === 0 ? 'new-categories' : 'vanished-categories', message, ...result }];
}

export function compareCategories(
  sketches: Both<CategorySketch>,
  comparison: ColumnComparison,
): { findings: ColumnChange[]; note?: string } {
  const totals = both(sketches, ({ counts }) => sumOf(counts));
  const estimates = both(sketches, ({ dependence }) => dependence);
  // Sorting a file by its categories does not make their counts any less certain.
  const isSorted = !comparison.inTimeOrder && sketches.every(({ grouped }) => grouped);
  const dependence = isSorted ? INDEPENDENT : commonDependence(estimates, totals);
  const tallies: Tallies = { categories: categoriesOf(sketches), totals, dependence };

  const findings: ColumnChange[] = [];
  const kept = new Set(tallies.categories);
  for (const side of [1, 0]) {
    const only = onlyIn(side, tallies, comparison);
    if (!only) continue;
    findings.push({ ...describeCategories(side, only.found, totals), size: only.size, p: only.p });
    for (const category of only.found) kept.delete(category);
  }
  findings.push(...shiftAmong([...kept], tallies, comparison));

  const rare = [...kept].filter(({ counts }) => counts[0] === 0);
  const isClosed =
    sketches[0].counts.length <= SHORT_LIST && countSingletons(sketches[0].counts) === 0;
  if (rare.length === 0 || !isClosed) return { findings };
  const rows = counted(sumOf(rare.map(({ counts }) => counts[1])), 'row');
  const note = `has ${counted(rare.length, 'new value')}, such as ${quoted(rare[0].value)}, in ${rows}: too few to count as drift.`;
  return { findings, note };
}
