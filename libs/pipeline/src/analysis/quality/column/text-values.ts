// The values of a scanned column: how often each occurs, and which differ only in case or spacing.
import { FingerprintSet } from '../fingerprints.js';
import type { Entries } from './entries.js';
import type { OddFormats } from './formats.js';
import { Ranking } from './ranking.js';
import { caseOfStyle, NO_VALUE, shapeOfStyle, type TextScan } from './text-scan.js';

/** Enough to list the countries of the world in full. */
const MAX_COMPLETE_TEXTS = 256;
/** As many as a column's `topValues` need. */
const LISTED = 12;
/** Bounds memory, as each set is an array of its own. */
const MAX_SPELLING_SETS = 100_000;

/** A value is known by its first entry. */
export interface TextValues {
  /** By entry: the cells with its value, or 0 if it is not the first with it. */
  counts: Int32Array;
  distinct: number;
  ranking: Ranking;
  /** Values that are spellings of one another, each set commonest first, the largest sets first. */
  spellings: number[][];
}

function countFirsts(scan: TextScan, entries: Entries, sets: Map<number, number[]>): number {
  const { styles } = scan;
  const counts = scan.spare.fill(0);
  const seen = new FingerprintSet(scan.fingerprints, styles);
  let distinct = 0;
  for (let entry = 0; entry < counts.length; entry++) {
    if (styles[entry] === NO_VALUE) continue;
    const first = seen.add(entry);
    // A dictionary's entries are known to differ, whatever their fingerprints say.
    if (first !== entry && !entries.dictionary) {
      counts[first]++;
      continue;
    }
    counts[entry] = entries.weightOf(entry);
    distinct++;
    if (seen.firstWithFingerprint === entry) continue;
    const set = sets.get(seen.firstWithFingerprint);
    if (set) set.push(entry);
    else if (sets.size < MAX_SPELLING_SETS)
      sets.set(seen.firstWithFingerprint, [seen.firstWithFingerprint, entry]);
  }
  return distinct;
}

function rank(counts: Int32Array, allDiffer: boolean): Ranking {
  const ranking = new Ranking(MAX_COMPLETE_TEXTS, LISTED);
  for (
    let entry = 0, skippable = 0;
    entry < counts.length && !(allDiffer && skippable > 0);
    entry++
  ) {
    if (counts[entry] <= skippable) continue;
    ranking.offer(entry, counts[entry]);
    skippable = ranking.maxSkippableCount();
  }
  return ranking;
}

/** The column has `cells` values. */
export function textValuesOf(scan: TextScan, entries: Entries, cells: number): TextValues {
  const sets = new Map<number, number[]>();
  const distinct = countFirsts(scan, entries, sets);
  const counts = scan.spare;
  const spellings = [...sets.values()]
    .map((set) => set.sort((a, b) => counts[b] - counts[a]))
    .sort(([a], [b]) => counts[b] - counts[a]);
  return { counts, distinct, ranking: rank(counts, distinct === cells), spellings };
}

/** The cells with an odd shape or case, or a rarer spelling, each counted once. */
export function countOddCells({ styles }: TextScan, values: TextValues, odd: OddFormats): number {
  const { counts, spellings } = values;
  const isOdd = (entry: number): boolean =>
    odd.shapes.has(shapeOfStyle(styles[entry])) || odd.cases.has(caseOfStyle(styles[entry]));
  let cells = 0;
  for (const set of odd.spellings ? spellings : []) {
    // Where the format already tells which spelling is wrong, the commonest other one is right.
    for (const entry of set.filter((one) => !isOdd(one)).slice(1)) cells += counts[entry];
  }
  if (odd.shapes.size + odd.cases.size === 0) return cells;
  for (let entry = 0; entry < counts.length; entry++) {
    if (counts[entry] > 0 && isOdd(entry)) cells += counts[entry];
  }
  return cells;
}
