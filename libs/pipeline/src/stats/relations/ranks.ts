import { presentValues } from '../arrays/present-values.js';
import { radixSort } from '../arrays/radix-sort.js';
import { endOfStretch, firstAtLeast } from '../arrays/sorted.js';

/** Each value's distance from the mean rank; NaN where there is no value. */
export function ranksOf(values: Float64Array): Float64Array {
  const sorted = radixSort(presentValues(values, new Float64Array(values.length)));
  const ranks = new Float64Array(values.length).fill(NaN);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value !== value) continue;
    const first = firstAtLeast(sorted, value);
    ranks[at] = (first + endOfStretch(sorted, first, value) - sorted.length) / 2;
  }
  return ranks;
}
