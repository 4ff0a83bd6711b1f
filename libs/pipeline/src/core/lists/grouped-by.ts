/** The items with equal keys, in order of first appearance. */
export function groupedBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Those groups, the largest first; of equal ones, the earliest. */
export function commonestFirst<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  return groupedBy(items, keyOf).sort((a, b) => b.length - a.length);
}
