// How the keys of a feed's deliveries follow one another.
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

const piecesOf = ({ file }: DatedDelivery): string[] => file.split(/(\d+)/);

/**
 * If the feed has several sources, such as two loggers that each send a file a day, gives the source of a delivery: the
 * pieces of its name in which the files of one period differ.
 */
export function findSources(
  deliveries: DatedDelivery[],
): ((delivery: DatedDelivery) => string) | undefined {
  if (advances(deliveries)) return undefined;
  const next = pairsOf(deliveries);
  const sideBySide = next.filter((pair) => {
    const [a, b] = pair;
    if (a.namedAt !== b.namedAt || a.file === b.file) return false;
    const { ofFewer, equalRows } = overlapIn(pair);
    return ofFewer >= MIN_SHARED_BY_SOURCES && equalRows <= MAX_EQUAL_SHARE_OF_OTHER_ROWS;
  });
  // One such pair among more than three is a delivery that was corrected under another name.
  if (sideBySide.length < 2 && (sideBySide.length === 0 || next.length > 3)) return undefined;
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
