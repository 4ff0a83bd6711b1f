// What a series does on a schedule, or again and again, is its nature and no event.
import type { Run } from './scan.js';

/** This many runs, most of them equally far apart, are a schedule. */
const MIN_SCHEDULED = 4;
/** What happens on more separate occasions than a reader would look up is routine. */
const MAX_OCCASIONS = 5;
/** In a long series, one in this many values is still rare. */
const VALUES_PER_OCCASION = 5000;
/** But not if a fifth of the series' hundred possible occasions have it. */
const MAX_OCCASIONS_IN_LONG = 20;
/** Places within this share of the series of the first one are one occasion. */
const OCCASION_SHARE = 0.01;
/** So are places this near in a short series, such as the rise and the fall of one spike. */
const MIN_OCCASION_LENGTH = 4;
/** Something of half the size looks much the same in a chart. */
const ALIKE_SHARE = 0.5;

/** `runs` are in order. */
export function withoutScheduled(runs: Run[]): Run[] {
  if (runs.length < MIN_SCHEDULED) return runs;
  const gaps = runs.slice(1).map(({ start }, i) => start - runs[i].start);
  const usual = gaps.toSorted((a, b) => a - b)[gaps.length >> 1];
  if (gaps.filter((gap) => gap === usual).length <= gaps.length / 2) return runs;
  const starts = new Set(runs.map(({ start }) => start));
  return runs.filter(({ start }) => !starts.has(start - usual) && !starts.has(start + usual));
}

function isRoutine(places: Run[], length: number): boolean {
  const reach = Math.max(MIN_OCCASION_LENGTH, OCCASION_SHARE * length);
  const inLong = Math.min(MAX_OCCASIONS_IN_LONG, length / VALUES_PER_OCCASION);
  let [occasions, first] = [0, -Infinity];
  for (const { start } of places) {
    if (start - first <= reach) continue;
    occasions++;
    first = start;
  }
  return occasions > Math.max(MAX_OCCASIONS, inLong);
}

/** The runs whose like is rare among `all`, which are in order, in a series of `length` values. */
export function withoutRoutine(
  runs: Run[],
  all: Run[],
  sizeOf: (run: Run) => number,
  length: number,
): Run[] {
  const largest = runs.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  // The smaller a run, the more are like it, so a binary search finds the first routine one.
  let rare = 0;
  for (let routine = largest.length; rare < routine;) {
    const middle = (rare + routine) >> 1;
    const least = ALIKE_SHARE * sizeOf(largest[middle]);
    const alike = all.filter((run) => sizeOf(run) >= least);
    if (isRoutine(alike, length)) routine = middle;
    else rare = middle + 1;
  }
  return largest.slice(0, rare);
}
