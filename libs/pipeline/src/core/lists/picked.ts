/** These fields and no others, in this order. */
export function picked<Whole, Key extends keyof Whole>(
  whole: Whole,
  ...keys: Key[]
): Pick<Whole, Key> {
  return Object.fromEntries(keys.map((key) => [key, whole[key]])) as Pick<Whole, Key>;
}
