/** Each item with each later one. */
export function pairsOf<Item>(items: Item[]): [Item, Item][] {
  return items.flatMap((a, at) => items.slice(at + 1).map((b): [Item, Item] => [a, b]));
}
