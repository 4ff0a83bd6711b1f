// A feed's order is that of the dates or numbers in its names, else of its time axis, else of arrival.
import type { Arrival } from '../delivery.js';
import { median } from '../quantiles.js';
import { datesInNames } from './name-dates.js';

/** Numbers are padded to this width, which holds a timestamp with nanoseconds. */
const NUMBER_WIDTH = 24;
/** A whole feed may be sent a second time. If most names have come this often, each delivery overwrites the last. */
const MIN_VERSIONS_OF_REUSED_NAMES = 3;

export interface Version extends Arrival {
  /** Absent unless it has results. */
  rows?: number;
  /** Where its time axis starts, in Unix milliseconds. */
  startsAt?: number;
}

export interface Placed<Item> {
  item: Item;
  /** The date in its name, else the start of its time axis. */
  time?: number;
  /** The versions of this file that came before it, oldest first. Empty if it is a delivery of its own. */
  earlier: Item[];
  isReplaced: boolean;
}

const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
const padded = (text: string): string =>
  text.replace(/\d+/g, (digits) => digits.padStart(NUMBER_WIDTH, '0'));

/** Sorts as people count: `day-9` comes before `day-10`. */
const naturalKey = (path: string): string => `${padded(path).replaceAll('/', '\0')}\0${path}`;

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

/** A file that is sent again takes the place of its earlier version, unless the feed reuses its names. */
export function inFeedOrder<Item extends Version>(items: Item[]): Placed<Item>[] {
  const arrived = items.toSorted(
    (a, b) => a.arrivedAt - b.arrivedAt || compare(naturalKey(a.file), naturalKey(b.file)),
  );
  const versions = new Map<string, Item[]>(arrived.map(({ file }) => [file, []]));
  for (const item of arrived) versions.get(item.file)?.push(item);
  const names = [...versions.keys()];
  const dates = datesInNames(names);
  const isDelivery = ({ rows }: Version): boolean => rows !== undefined;
  const usualVersions = median([...versions.values()].map((own) => own.filter(isDelivery).length));
  if (dates.size === 0 && (names.length < 2 || usualVersions >= MIN_VERSIONS_OF_REUSED_NAMES)) {
    return arrived.map((item) => ({ item, time: item.startsAt, earlier: [], isReplaced: false }));
  }

  const isNumbered = dates.size === 0 && areNumbered(names);
  let latest = 0;
  const placed = arrived.map((item) => {
    const { file, startsAt } = item;
    const own = versions.get(file) ?? [];
    const at = own.indexOf(item);
    // A version that fails leaves the results of the one before it.
    const isReplaced = own.slice(at + 1).some((later) => isDelivery(later) || !isDelivery(item));
    // What states no time comes after all that arrived before it.
    const position = (dates.size > 0 ? dates.get(file) : startsAt) ?? latest;
    latest = Math.max(latest, position);
    const numbers = isNumbered ? padded(file).replace(/\D/g, '') : '';
    const name = dates.has(file) ? naturalKey(file) : '';
    const time = dates.get(file) ?? startsAt;
    return { item, time, earlier: own.slice(0, at), isReplaced, position, numbers, name };
  });
  return placed.sort(
    (a, b) => compare(a.numbers, b.numbers) || a.position - b.position || compare(a.name, b.name),
  );
}
