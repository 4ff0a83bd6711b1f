import { quantile } from './sorted.js';

/** Times this, the median of absolute normal errors estimates their standard deviation. */
export const MAD_TO_SD = 1.4826;

/** For short arrays: it sorts a copy. */
export function medianOf(values: ArrayLike<number>): number {
  return quantile(new Float64Array(values).sort(), 0.5);
}

/** The median in linear time, by Hoare's selection. It reorders `values`, which must hold no NaN. */
export function medianInPlace(values: Float64Array): number {
  const middle = values.length >> 1;
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[middle];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < middle) low = i;
    if (i > middle) high = j;
  }
  if (values.length % 2 === 1) return values[middle];
  let below = -Infinity;
  for (let i = 0; i < middle; i++) if (values[i] > below) below = values[i];
  return below / 2 + values[middle] / 2;
}

/** The median distance from the median. It reorders `values`. */
export function scatterOf(values: Float64Array): number {
  const median = medianInPlace(values);
  return medianInPlace(values.map((value) => Math.abs(value - median)));
}

/** The median distance from one position to the next. */
export function medianStepOf(x: Float64Array): number {
  const steps = x.slice(1);
  for (let i = 0; i < steps.length; i++) steps[i] -= x[i];
  return medianInPlace(steps);
}
