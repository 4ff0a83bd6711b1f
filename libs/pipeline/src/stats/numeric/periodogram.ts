import { FREE } from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';

const cosineTables = new Map<number, Float64Array>();

/** cos(2π i / size) for each i below `size`. */
export function cosinesFor(size: number): Float64Array {
  let table = cosineTables.get(size);
  if (!table) {
    table = new Float64Array(size);
    for (let i = 0; i < size; i++) table[i] = Math.cos((2 * Math.PI * i) / size);
    cosineTables.set(size, table);
  }
  return table;
}

/** The power at each frequency i / size up to ½, with at least two entries to a Fourier step. */
export function periodogramOf(values: Float64Array): Float64Array {
  const size = 1 << Math.ceil(Math.log2(2 * values.length));
  const kernels = loadKernels();
  const cosines = kernels.put(values);
  const powers = kernels.put(cosinesFor(size), cosines);
  kernels.reserve(powers + 16 * size);
  kernels.call.findPowers(FREE, values.length, cosines, size, powers);
  return kernels.doublesAt(powers, size / 2 + 1).slice();
}
