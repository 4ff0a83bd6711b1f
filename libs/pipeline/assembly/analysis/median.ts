// The median in linear time, by Hoare's selection.
import { get, set } from './doubles';

/** Reorders the values, of which there is at least one, and none is NaN. */
export function selectMedian(values: usize, count: i32): f64 {
  const middle = count >> 1;
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = get(values, middle);
    let i = low;
    let j = high;
    while (i <= j) {
      while (get(values, i) < pivot) i++;
      while (get(values, j) > pivot) j--;
      if (i > j) break;
      const swapped = get(values, i);
      set(values, i++, get(values, j));
      set(values, j--, swapped);
    }
    if (j < middle) low = i;
    if (i > middle) high = j;
  }
  if (count & 1) return get(values, middle);
  let below = -Infinity;
  for (let i = 0; i < middle; i++) if (get(values, i) > below) below = get(values, i);
  return below / 2 + get(values, middle) / 2;
}
