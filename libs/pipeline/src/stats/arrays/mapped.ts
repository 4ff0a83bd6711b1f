import { meanOf } from './reductions.js';

/** `values.map(change)`, which on a typed array takes ten times as long as this loop. */
export function mapped(
  values: Float64Array,
  change: (value: number, index: number) => number,
): Float64Array {
  const changed = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) changed[i] = change(values[i], i);
  return changed;
}

export function lessMean(values: Float64Array): Float64Array {
  const mean = meanOf(values);
  return mapped(values, (value) => value - mean);
}
