// How the keys of a feed's deliveries follow one another.
import { feedPatternOf } from '@csvmill/settings';
import type { DatasetDelivery } from '../dataset.js';
import { overlapOf, type Overlap } from './row-sample.js';

/** Keys are compared over so many deliveries. By then a window that moves on has lost most of its keys. */
const STEPS_APART = 5;
/** A list of articles or members keeps most of its keys over those steps. */
const MIN_LASTING_SHARE = 0.7;
/** The rows of a key differ almost always if it only counts the rows of each file, or if the files are of different sources. */
const MAX_EQUAL_SHARE_OF_OTHER_ROWS = 0.5;
/** Sources that report on one period share nearly all their keys. */
const MIN_SHARED_BY_SOURCES = 0.8;
/** Files whose names differ in words may be of other sources even if their periods overlap only this much. */
const MIN_SHARED_BY_NAMED_SOURCES = 0.2;
/** One delivery in five may break a feed's steady course: a repeat, or a day without news. */
const MIN_STEADY_SHARE = 0.8;

export interface DatedDelivery extends DatasetDelivery {
  /** The date in its name. */
  namedAt?: number;
}

type Pair = [before: DatedDelivery, after: DatedDelivery];

const pairsOf = (deliveries: DatedDelivery[], steps = 1): Pair[] =>
  deliveries.slice(steps).map((delivery, at) => [deliveries[at], delivery]);

const overlapIn = ([before, after]: Pair): Overlap => overlapOf(before.sample, after.sample);

function holdsFor<Item>(items: Item[], share: number, test: (item: Item) => boolean): boolean {
  return items.length > 0 && items.filter(test).length >= share * items.length;
}

/** Whether each delivery reaches further along its axis than the one before. */
export function advances(deliveries: DatedDelivery[]): boolean {
  const reachOf = ({ endsAt, start }: DatedDelivery): number => endsAt ?? start ?? NaN;
  return holdsFor(pairsOf(deliveries), MIN_STEADY_SHARE, ([a, b]) => reachOf(b) > reachOf(a));
}

/** Whether a key that comes again mostly has the same row, as a record that is sent again does. */
export function repeatsRows(deliveries: DatedDelivery[]): boolean {
  const shared = pairsOf(deliveries)
    .map(overlapIn)
    .filter(({ ofAll }) => ofAll > 0);
  return holdsFor(shared, 0.5, ({ equalRows }) => equalRows > MAX_EQUAL_SHARE_OF_OTHER_ROWS);
}

/** Whether the same keys come each time. Not so if each delivery is the one before with further rows. */
export function repeatsKeys(deliveries: DatedDelivery[]): boolean {
  const next = pairsOf(deliveries);
  const hasOtherRows = ({ ofFewer, equalRows }: Overlap): boolean =>
    ofFewer >= MIN_LASTING_SHARE && equalRows <= MAX_EQUAL_SHARE_OF_OTHER_ROWS;
  if (holdsFor(next.map(overlapIn), 0.5, hasOtherRows)) return true;
  if (holdsFor(next, MIN_STEADY_SHARE, ([a, b]) => b.rows > a.rows)) return false;
  const apart = pairsOf(deliveries, Math.max(1, Math.min(STEPS_APART, deliveries.length - 1)));
  return holdsFor(apart.map(overlapIn), 0.5, ({ ofAll }) => ofAll >= MIN_LASTING_SHARE);
}

/** The neighbours that share keys, but have other rows for them. */
function clashesOf(deliveries: DatedDelivery[]): Pair[] {
  return pairsOf(deliveries).filter((pair) => {
    const { ofAll, equalRows } = overlapIn(pair);
    return ofAll > 0 && equalRows <= MAX_EQUAL_SHARE_OF_OTHER_ROWS;
  });
}

/** Whether a column with one value a delivery, such as a station's name, explains why their rows differ. */
export function explainsClashes(
  deliveries: DatedDelivery[],
  valueOf: (delivery: DatedDelivery) => string | undefined,
): boolean {
  if (deliveries.some((delivery) => valueOf(delivery) === undefined)) return false;
  const sharing = pairsOf(deliveries).filter((pair) => overlapIn(pair).ofAll > 0);
  const explained = clashesOf(deliveries).filter(([a, b]) => valueOf(a) !== valueOf(b));
  return explained.length > 0 && explained.length >= sharing.length / 2;
}

const piecesOf = ({ file }: DatedDelivery): string[] => file.split(/(\d+)/);

/** As `day-3 corrected.csv` is of `day-3.csv`. */
function isNamedAfter({ file }: DatedDelivery, other: DatedDelivery): boolean {
  const stem = other.file.replace(/\.[a-z].*$/i, '');
  return file.startsWith(stem) && !/\d/.test(file.charAt(stem.length));
}

/**
 * If the feed has several sources, such as two loggers that each send a file a day, gives the source of a delivery: the
 * pieces of its name in which the files of one period differ.
 */
export function findSources(
  deliveries: DatedDelivery[],
): ((delivery: DatedDelivery) => string) | undefined {
  const isSequence = advances(deliveries);
  const sideBySide = clashesOf(deliveries).filter(([a, b]) => {
    if (a.namedAt !== b.namedAt || isNamedAfter(b, a) || isNamedAfter(a, b)) return false;
    const { ofFewer } = overlapIn([a, b]);
    const areNumbered =
      feedPatternOf(a.file) !== undefined && feedPatternOf(a.file) === feedPatternOf(b.file);
    return areNumbered
      ? !isSequence && ofFewer >= MIN_SHARED_BY_SOURCES
      : ofFewer >= MIN_SHARED_BY_NAMED_SOURCES;
  });
  // One such pair among more than four files is a delivery that was corrected under another name.
  if (sideBySide.length < (deliveries.length > 4 ? 2 : 1)) return undefined;
  const differing = new Set(
    sideBySide.flatMap((pair) => {
      const [a, b] = pair.map(piecesOf);
      return [...a.keys(), ...b.keys()].filter((at) => a[at] !== b[at]);
    }),
  );
  return (delivery) =>
    piecesOf(delivery)
      .filter((_, at) => differing.has(at))
      .join(' ');
}
