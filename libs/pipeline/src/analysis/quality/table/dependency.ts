// Whether one category column nearly always determines another, and which rows break the rule.
import type { Dependency } from '../../../core/profile/quality.js';
import { shortened } from '../../../core/text/column-format.js';
import { MAX_ENTRIES } from '../dictionary.js';
import type { LineOf } from '../../../store/stored-columns.js';
import type { Levels } from './levels.js';

/** Fewer checks may agree by chance. A row is a check if an earlier one has its determining value. */
const MIN_CHECKS = 20;
/** A judgement: with more exceptions, the columns are related rather than bound by a rule. */
const MAX_BROKEN_SHARE = 0.02;
/** A short table may have this many breaks, if they are no more than that share. */
const FEW_BREAKS = 5;
const FEW_BREAKS_SHARE = 0.05;
/** The rule must err this many times less often than always guessing the commonest value. */
const MIN_GAIN = 10;
/** These two bound the size of the profile. */
const MAX_LISTED_BREAKS = 100;
const MAX_VALUE_LENGTH = 200;
/** Above this share of one value, a column is read whole first. It affects speed only. */
const DOMINANT_SHARE = 0.7;
/** Short, as most pairs of columns are ruled out by their first block. */
const BLOCK_ROWS = 1024;

function allowedBreaks(checks: number): number {
  return Math.max(MAX_BROKEN_SHARE * checks, Math.min(FEW_BREAKS, FEW_BREAKS_SHARE * checks));
}

/** For each level of the determining column: the level that goes with it, and a count of rows. */
const usual = new Uint16Array(MAX_ENTRIES);
const votes = new Int32Array(MAX_ENTRIES);

/** Boyer and Moore's majority vote. Of the two rows in each conflict, one at least breaks any rule. */
function countConflicts(from: Levels, to: Levels, start: number, end: number): number {
  const { codes: given, gap: noneGiven } = from;
  const { codes: found, gap: noneFound } = to;
  let conflicts = 0;
  for (let row = start; row < end; row++) {
    const level = given[row];
    if (level === noneGiven || found[row] === noneFound) continue;
    const lead = votes[level];
    const choice = lead === 0 ? found[row] : usual[level];
    const conflict = +(choice !== found[row]);
    usual[level] = choice;
    votes[level] = lead + 1 - 2 * conflict;
    conflicts += conflict;
  }
  return conflicts;
}

/**
 * A bound on the cells without the column's commonest value. A column that starts with nearly one
 * value conflicts with nothing for long, so it pays to read it whole for a close bound.
 */
function maxExceptions(levels: Levels): number {
  const { dictionary, codes } = levels;
  levels.readTo(1);
  if (levels.commonestCount() > DOMINANT_SHARE * dictionary.rows) levels.readTo(codes.length);
  return codes.length - levels.commonestCount();
}

/** Fills `usual`. False as soon as it is certain that there are too many breaks. */
function vote(from: Levels, to: Levels): boolean {
  const rows = from.codes.length;
  const allowed = Math.min(allowedBreaks(rows), maxExceptions(to) / MIN_GAIN);
  votes.fill(0, 0, rows);
  for (let start = 0, conflicts = 0; start < rows; start += BLOCK_ROWS) {
    const end = Math.min(rows, start + BLOCK_ROWS);
    if (!from.readTo(end) || !to.readTo(end)) return false;
    conflicts += countConflicts(from, to, start, end);
    if (conflicts > allowed) return false;
  }
  return true;
}

interface PairCounts {
  rows: number;
  checks: number;
  /** The checks that have the commonest value of the determined column. */
  guessed: number;
  /** By level of the determining column: its rows, and those with the usual value. */
  sizes: Int32Array;
  kept: Int32Array;
}

/** Counts how well `usual` holds, and corrects it where a level has no majority. */
function countPairs(from: Levels, to: Levels): PairCounts {
  const [given, found] = [from.codes, to.codes];
  const sizes = new Int32Array(from.dictionary.size);
  const kept = new Int32Array(from.dictionary.size);
  const checked = new Int32Array(to.dictionary.size);
  const otherPairs = new Map<number, number>();
  let rows = 0;
  for (let row = 0; row < given.length; row++) {
    const level = given[row];
    if (level === from.gap || found[row] === to.gap) continue;
    rows++;
    if (sizes[level]++ > 0) checked[found[row]]++;
    if (usual[level] === found[row]) kept[level]++;
    else {
      const pair = level * MAX_ENTRIES + found[row];
      otherPairs.set(pair, (otherPairs.get(pair) ?? 0) + 1);
    }
  }
  for (const [pair, count] of otherPairs) {
    const level = Math.floor(pair / MAX_ENTRIES);
    if (count > kept[level]) [usual[level], kept[level]] = [pair % MAX_ENTRIES, count];
  }
  const checks = checked.reduce((sum, count) => sum + count, 0);
  const guessed = checked.reduce((max, count) => Math.max(max, count), 0);
  return { rows, checks, guessed, sizes, kept };
}

/** The number of breaks, or null if the rule does not hold. */
function breaksOf({ rows, checks, guessed, sizes, kept }: PairCounts): number | null {
  let [broken, contested] = [0, 0];
  sizes.forEach((size, level) => {
    const breaks = size - kept[level];
    broken += breaks;
    // Two towns of one name are no mistake: a level is split, and neither side is the exception.
    if (breaks >= 3 && 3 * breaks >= size) contested += breaks;
  });
  const holds =
    checks >= Math.max(MIN_CHECKS, rows / 2) &&
    broken <= allowedBreaks(checks) &&
    checks - guessed >= MIN_GAIN * Math.max(1, broken) &&
    2 * contested <= broken;
  return holds ? broken : null;
}

export function dependencyOf(from: Levels, to: Levels, lineOf: LineOf): Dependency | null {
  if (!vote(from, to)) return null;
  const pairCounts = countPairs(from, to);
  const broken = breaksOf(pairCounts);
  if (broken === null) return null;
  const textOf = ({ dictionary }: Levels, code: number): string =>
    shortened(dictionary.textOf(code), MAX_VALUE_LENGTH);
  const breaks: Dependency['breaks'] = [];
  for (let row = 0; breaks.length < Math.min(broken, MAX_LISTED_BREAKS); row++) {
    const level = from.codes[row];
    const code = to.codes[row];
    if (level === from.gap || code === to.gap || code === usual[level]) continue;
    const given = textOf(from, level);
    const [expected, found] = [textOf(to, usual[level]), textOf(to, code)];
    breaks.push({ line: lineOf(row), given, expected, found });
  }
  return { from: from.column.name, to: to.column.name, rows: pairCounts.rows, broken, breaks };
}
