import { FREE, RESULTS } from '../../core/kernels/contract.js';
import type { Exports } from '../../core/kernels/exports.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import { inBlocks } from './blocks.js';

/**
 * Takes arrays of one length through a kernel that keeps sums, a block at a time, so that the copies
 * stay in the cache. `add` gets the length of the block and the address of each array's copy.
 */
export function kernelSums(
  arrays: Float64Array[],
  initial: number[],
  add: (call: Exports, count: number, ...addresses: number[]) => void,
): Float64Array {
  const kernels = loadKernels();
  kernels.startSums(initial);
  inBlocks(arrays[0], ({ length }, start) => {
    const addresses = [FREE];
    for (const [i, array] of arrays.entries())
      addresses.push(kernels.put(array.subarray(start, start + length), addresses[i]));
    add(kernels.call, length, ...addresses);
  });
  return kernels.doublesAt(RESULTS, initial.length).slice();
}
