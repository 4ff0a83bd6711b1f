import { mapped } from '../arrays/mapped.js';
import { presentValues } from '../arrays/present-values.js';
import { radixSort } from '../arrays/radix-sort.js';
import { firstAbove, firstAtLeast } from '../arrays/sorted.js';

/** Each value's distance from the mean rank; NaN where there is no value. */
export function ranksOf(values: Float64Array): Float64Array {
  const sorted = radixSort(presentValues(values, new Float64Array(values.length)));
  return mapped(values, (value) => {
    if (value !== value) return NaN;
    const below = firstAtLeast(sorted, value);
    const isTied = below + 1 < sorted.length && sorted[below + 1] === value;
    return (below + (isTied ? firstAbove(sorted, value) : below + 1) - sorted.length) / 2;
  });
}
