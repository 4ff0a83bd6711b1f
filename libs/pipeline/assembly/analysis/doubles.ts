// Arrays of doubles in memory, by their address.
import { RESULTS } from '../../src/core/kernels/contract';

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + 8 * index);
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + 8 * index, value);
}

/** A double among RESULTS. Kernels that take a column in blocks keep their sums there. */
export function result(index: i32): f64 {
  return get(RESULTS, index);
}

export function setResult(index: i32, value: f64): void {
  set(RESULTS, index, value);
}
