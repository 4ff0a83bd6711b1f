import { mapped } from '../arrays/mapped.js';
import { firstAtLeast } from '../arrays/sorted.js';

/** Each value's distance from the mean rank; NaN where there is no value. */
export function ranksOf(values: Float64Array): Float64Array {
  const ascending = values.filter((value) => value === value).sort();
  const negated = mapped(ascending, (value) => -value).reverse();
  return mapped(values, (value) =>
    value === value ? (firstAtLeast(ascending, value) - firstAtLeast(negated, -value)) / 2 : NaN,
  );
}
