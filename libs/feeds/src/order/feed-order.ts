// A feed's order is that of the dates or numbers in its names, else of its time axis, else of arrival.
import type { Arrival } from '../delivery.js';
import { quantile } from '../quantiles.js';
import { datesInNames } from './name-dates.js';

/** Numbers are padded to this width, which holds a timestamp with nanoseconds. */
const NUMBER_WIDTH = 24;
/** A whole feed may be sent a second time. Names that have come this often are reused: each delivery overwrites the last. */
const MIN_VERSIONS_OF_REUSED_NAMES = 3;
/** No time zone is further ahead than this. */
const MAX_AHEAD_MILLISECONDS = 86_400_000;

export interface Version extends Arrival {
  /** Absent unless it has results. */
  rows?: number;
  /** Of its time axis, in Unix milliseconds. */
  startsAt?: number;
  endsAt?: number;
}

export interface Placed<Item> {
  item: Item;
  /** The date in its name, else the start of its time axis. */
  time?: number;
  /** Whether `time` is the date in its name. */
  isNamed?: boolean;
  /** The versions of this file that came before it, oldest first. Empty if it is a delivery of its own. */
  earlier: Item[];
  isReplaced: boolean;
}

const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
const padded = (text: string): string =>
  text.replace(/\d+/g, (digits) => digits.padStart(NUMBER_WIDTH, '0'));

/** Sorts as people count: `day-9` comes before `day-10`, and `day-9.csv` before `day-9 (2).csv`. */
const naturalKey = (path: string): string =>
  `${padded(path).replace(/\/|\.(?=[a-z][^/]*$)/gi, '\0')}\0${path}`;

/** The order as far as names alone show it. Names without dates or numbers come alphabetically. */
export function inNameOrder(names: string[]): string[] {
  const dates = datesInNames(names);
  return names
    .map((name) => ({ name, date: dates.get(name) ?? 0, key: naturalKey(name) }))
    .sort((a, b) => a.date - b.date || compare(a.key, b.key))
    .map(({ name }) => name);
}

/** Digits that follow different texts, as in random names, number nothing. */
function areNumbered(names: string[]): boolean {
  const leads = new Set(names.map((name) => /^\D*(?=\d)/.exec(name)?.[0]));
  return leads.size === 1 && !leads.has(undefined);
}

/** Two files that begin after the next two show that the numbers have started again. One may just have wrong dates. */
function numbersFollowTime(items: Version[]): boolean {
  const starts = items
    .flatMap(({ file, startsAt }) =>
      startsAt === undefined ? [] : { key: padded(file), startsAt },
    )
    .sort((a, b) => compare(a.key, b.key))
    .map(({ startsAt }) => startsAt);
  return !starts.some(
    (start, at) => Math.min(start, starts[at + 1]) > Math.max(starts[at + 2], starts[at + 3]),
  );
}

/** For each item, the versions of its delivery. A name that comes back with the feed's latest times begins another. */
function versionsOf<Item extends Version>(
  arrived: Item[],
  dates: Map<string, number>,
): Map<Item, Item[]> {
  const byName = new Map<string, Item[]>();
  let latest = -Infinity;
  return new Map(
    arrived.map((item) => {
      const { file, startsAt = -Infinity } = item;
      const before = byName.get(file) ?? [];
      const last = before.findLast(({ endsAt }) => endsAt !== undefined);
      // Times that come closer to the date in the name correct the earlier ones.
      const distanceOf = (time = NaN): number => Math.abs(time - (dates.get(file) ?? NaN));
      const isNext =
        !(distanceOf(startsAt) < distanceOf(last?.startsAt)) &&
        startsAt > Math.max(latest, last?.endsAt ?? Infinity) &&
        !arrived.some((other) => other.file !== file && other.startsAt === last?.startsAt);
      const own = isNext ? [] : before;
      own.push(item);
      byName.set(file, own);
      latest = Math.max(latest, startsAt);
      return [item, own];
    }),
  );
}

/** A file that is sent again takes the place of its earlier version, unless the feed reuses its names. */
export function inFeedOrder<Item extends Version>(items: Item[]): Placed<Item>[] {
  const arrived = items.toSorted(
    (a, b) => a.arrivedAt - b.arrivedAt || compare(naturalKey(a.file), naturalKey(b.file)),
  );
  const names = [...new Set(arrived.map(({ file }) => file))];
  const dates = datesInNames(names);
  const versions = versionsOf(arrived, dates);
  const isDelivery = ({ rows }: Version): boolean => rows !== undefined;
  const counts = [...new Set(versions.values())].map((own) => own.filter(isDelivery).length);
  const hasNumbers = dates.size === 0 && areNumbered(names);
  // Numbered files are sent again one by one, so most must have come back. Of other names, one is enough.
  const usualCount = quantile(counts, hasNumbers ? 0.5 : 1);
  if (dates.size === 0 && (names.length < 2 || usualCount >= MIN_VERSIONS_OF_REUSED_NAMES)) {
    return arrived.map((item) => ({ item, time: item.startsAt, earlier: [], isReplaced: false }));
  }

  const isNumbered = hasNumbers && counts.length === names.length && numbersFollowTime(arrived);
  const statedBy = ({ file, startsAt }: Version): number | undefined =>
    dates.size > 0 ? dates.get(file) : startsAt;
  const isAhead = (item: Version): boolean =>
    (statedBy(item) ?? 0) > item.arrivedAt + MAX_AHEAD_MILLISECONDS;
  // A mistyped year would otherwise stay the last delivery for good.
  const mayBeAhead = arrived.filter(isAhead).length > arrived.length / 2;
  const positions = new Map<Item, number>();
  let latest = 0;
  const placed = arrived.map((item) => {
    const own = versions.get(item) ?? [];
    const at = own.indexOf(item);
    // A version that fails leaves the results of the one before it.
    const isReplaced = own.slice(at + 1).some((later) => isDelivery(later) || !isDelivery(item));
    const time = mayBeAhead || !isAhead(item) ? statedBy(item) : undefined;
    // What states no time comes just after all that arrived before its first version.
    const position = time ?? positions.get(own[0]) ?? latest + 1;
    positions.set(item, position);
    latest = Math.max(latest, position);
    const numbers = isNumbered ? padded(item.file).replace(/\D/g, '') : '';
    const name = dates.size > 0 ? naturalKey(item.file) : '';
    const isNamed = dates.size > 0 && time !== undefined;
    return { item, time, isNamed, earlier: own.slice(0, at), isReplaced, position, numbers, name };
  });
  return placed.sort(
    (a, b) => compare(a.numbers, b.numbers) || a.position - b.position || compare(a.name, b.name),
  );
}
