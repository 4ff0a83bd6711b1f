// Which of the columns that a delivery lacks go on in it under another name.
import { bareName } from '@csvmill/feeds';
import type { ShapeColumn } from '../dataset.js';
import { conversionOf, isNumber } from './values.js';

/** Between columns with like names. A running total or a rate in a surge may treble from one delivery to the next. */
const MAX_LEVEL_RATIO = 3;
/** Between columns whose names have nothing in common, so that only their place and their values speak for them. */
const MAX_LEVEL_RATIO_OF_UNLIKE = 1.25;
/** Shorter words, such as `in` and `of`, are in too many names. */
const MIN_WORD_LENGTH = 3;

/** Names that have different ones of these are of different things, however alike they are otherwise. */
const CONTRASTS =
  /^(\d+|[%#+<>-]|min|max|mean|avg|low|high|in|out|left|right|start|end|net|gross)$/;

export interface Occurrence extends ShapeColumn {
  /** Equal for all occurrences that are known to be one column. */
  id: string;
  level: number;
}

export interface Rename {
  old: Occurrence;
  now: Occurrence;
  /** The names differ only in accents, marks and case. */
  isCertain: boolean;
}

function wordsOf(column: ShapeColumn): string[] {
  const spaced = bareName(column).replace(/(?<=\p{Ll})\p{Lu}/gu, ' $&');
  return (
    spaced
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/\p{L}+|\d+|[%#+<>]|-$/gu) ?? []
  );
}

const contrastsIn = (words: string[]): string =>
  words.filter((word) => CONTRASTS.test(word)).join();

/** As `temp` and `air temperature` do. */
function shareAWord(a: string[], b: string[]): boolean {
  const [longA, longB] = [a, b].map((words) =>
    words.filter((one) => one.length >= MIN_WORD_LENGTH),
  );
  return longA.some((one) => longB.some((other) => one.startsWith(other) || other.startsWith(one)));
}

/** Of the greater level to the lesser, in one unit. 1 if a level is not known. */
export function levelRatioOf(old: Occurrence, now: Occurrence): number {
  const conversion = old.unit && now.unit ? conversionOf(old.unit, now.unit) : undefined;
  const level = Math.abs(old.level * (conversion?.factor ?? 1) + (conversion?.offset ?? 0));
  return old.level && now.level ? Math.max(level / now.level, now.level / level) : 1;
}

function goesOn(old: Occurrence, now: Occurrence, isOnlyChange: boolean): boolean {
  const [before, after] = [wordsOf(old), wordsOf(now)];
  // `sensor 7` in the place of `sensor 3` is another sensor.
  const [was, is] = [before, after].map(contrastsIn);
  if (was && is && was !== is) return false;
  const areAlike = shareAWord(before, after);
  if (!isNumber(old.type) || !isNumber(now.type)) {
    return old.type === now.type && (areAlike || isOnlyChange || old.type === 'datetime');
  }
  if (old.unit && now.unit && !conversionOf(old.unit, now.unit)) return false;
  const isBacked = areAlike || (old.unit !== null && now.unit !== null);
  return levelRatioOf(old, now) <= (isBacked ? MAX_LEVEL_RATIO : MAX_LEVEL_RATIO_OF_UNLIKE);
}

/** The columns that only this table has, by the column before them that both have. */
function runsOf(
  columns: Occurrence[],
  isShared: (one: Occurrence) => boolean,
): Map<string, Occurrence[]> {
  const runs = new Map<string, Occurrence[]>();
  let run: Occurrence[] = [];
  runs.set('', run);
  for (const column of columns) {
    if (isShared(column)) runs.set(column.id, (run = []));
    else run.push(column);
  }
  return runs;
}

export function findRenames(before: Occurrence[], after: Occurrence[]): Rename[] {
  const [oldIds, newIds] = [before, after].map((columns) => new Set(columns.map(({ id }) => id)));
  const lost = before.filter(({ id }) => !newIds.has(id));
  const added = after.filter(({ id }) => !oldIds.has(id));
  const renames: Rename[] = [];
  const paired = new Set<Occurrence>();
  const pair = (old: Occurrence, now: Occurrence, isCertain: boolean): void => {
    renames.push({ old, now, isCertain });
    paired.add(old).add(now);
  };
  const spellings = new Map(added.map((now) => [wordsOf(now).join(''), now]));
  for (const old of lost) {
    const spelling = wordsOf(old).join('');
    const now = spellings.get(spelling);
    if (now && !paired.has(now) && spelling.length >= MIN_WORD_LENGTH) pair(old, now, true);
  }

  const isOnlyChange = lost.length === 1 && added.length === 1;
  const newRuns = runsOf(after, ({ id }) => oldIds.has(id));
  for (const [id, run] of runsOf(before, (column) => newIds.has(column.id))) {
    const [olds, nows] = [run, newRuns.get(id) ?? []].map((all) =>
      all.filter((one) => !paired.has(one)),
    );
    for (const [at, old] of olds.entries()) {
      // Where columns were also added or dropped, the place says less, and the names must be alike.
      const candidates =
        olds.length === nows.length
          ? [nows[at]]
          : nows.filter((one) => !paired.has(one) && shareAWord(wordsOf(old), wordsOf(one)));
      const now = candidates.find((one) => goesOn(old, one, isOnlyChange));
      if (now) pair(old, now, false);
    }
  }
  return renames;
}
