// The key and the mode of a dataset, from what each delivery shows and from how they follow one another.
import type { TableKey } from '@csvmill/pipeline';
import type { Dataset } from '../dataset.js';
import { advances, repeatsKeys, repeatsRows, type DatedDelivery } from './course.js';

export type Choice = Pick<Dataset, 'mode' | 'key' | 'reason'>;

/** Such an identifier names one record for good. Another, such as an article's, may have a new row each day. */
export const NAMES_A_RECORD =
  /^_?id$|uuid|order|invoice|ticket|booking|transaction|case|sample|serial/i;

export const quoted = (names: string[]): string =>
  new Intl.ListFormat('en').format(names.map((name) => `"${name}"`));

/** The items that have the most common value. Of equally common ones, that of the latest. */
function mostAlike<Item>(items: Item[], valueOf: (item: Item) => unknown): Item[] {
  const groups = new Map<string, Item[]>();
  for (const item of items.toReversed()) {
    const value = JSON.stringify(valueOf(item));
    if (!groups.get(value)?.push(item)) groups.set(value, [item]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

/** Those that suffice for the most deliveries: a second sensor may join a feed late. What only one needs may be a slip. */
function commonLabels(keys: TableKey[]): string[] {
  const counts = new Map<string, number>();
  for (const { labels } of keys) {
    const json = JSON.stringify(labels);
    counts.set(json, (counts.get(json) ?? 0) + 1);
  }
  const all = [...counts].map(([json, count]) => ({ labels: JSON.parse(json) as string[], count }));
  const covered = (labels: string[]): number =>
    all.reduce(
      (sum, other) => sum + (other.labels.every((one) => labels.includes(one)) ? other.count : 0),
      0,
    );
  const backed = all.filter(({ count }) => count > 1);
  return (backed.length > 0 ? backed : all)
    .map(({ labels }) => ({ labels, covers: covered(labels) }))
    .sort((a, b) => b.covers - a.covers || a.labels.length - b.labels.length)[0].labels;
}

export const upsert = (key: string[]): Choice => ({
  mode: 'upsert',
  key,
  reason: `The rows are told apart by ${quoted(key)}, so a later delivery replaces the rows that it repeats.`,
});

const snapshot = (key: string[]): Choice => ({
  mode: 'snapshot',
  key,
  reason: `Each delivery has the same values of ${quoted(key)}, and no column dates them, so its rows are kept under its date.`,
});

/** `keys` are those of the deliveries, with the dataset's names for the columns. `key` is the best one, even for `append`. */
export function chooseKey(deliveries: DatedDelivery[], keys: TableKey[]): Choice {
  const isMost = ({ length }: unknown[]): boolean => length > 0 && length >= keys.length / 2;
  const identified = mostAlike(
    keys.filter(({ identifier }) => identifier),
    ({ identifier }) => identifier,
  );
  if (isMost(identified)) {
    const [{ identifier = '', axis, isDated }] = mostAlike(identified, (key) => [
      key.axis,
      key.isDated,
    ]);
    const isOfOneDay =
      isDated && axis.length > 0 && deliveries.every(({ startsAt }) => startsAt === undefined);
    const mayBeDaily = isOfOneDay && !NAMES_A_RECORD.test(identifier);
    if (!mayBeDaily && !repeatsKeys(deliveries)) return upsert([identifier]);
    return isDated ? upsert([...new Set([...axis, identifier])]) : snapshot([identifier]);
  }

  const unique = mostAlike(
    keys.filter(({ isUnique }) => isUnique),
    ({ axis }) => axis,
  );
  if (!isMost(unique)) {
    return {
      mode: 'append',
      key: [],
      reason: 'No columns tell the rows apart, so all rows are kept.',
    };
  }
  const [{ axis, isDated }] = unique;
  const key = [...axis, ...commonLabels(unique)];
  if (isDated || advances(deliveries)) return upsert(key);
  if (repeatsKeys(deliveries)) return snapshot(key);
  if (repeatsRows(deliveries)) return upsert(key);
  const reason = `Within a delivery the rows differ in ${quoted(key)}, but nothing shows that this names a row from one delivery to the next. So all rows are kept.`;
  return { mode: 'append', key, reason };
}
