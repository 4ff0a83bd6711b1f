import { FREE, RESULTS } from '../../core/kernels/contract.js';
import type { Exports } from '../../core/kernels/exports.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import { endOfStretch } from './sorted.js';

/** 256 kB, which stay in the cache between being copied and being summed. */
const BLOCK_LENGTH = 1 << 15;

/** Ascending values in the kernels' memory. The stretches that begin among the first `begun` end there. */
interface Block {
  address: number;
  count: number;
  begun: number;
  /** Of the first, among all values. */
  rank: number;
}

/**
 * Like `kernelSums`, for a kernel that takes ascending values in stretches, of which none is cut in
 * two. One that begins at a value reaches up to `limitOf` it. `add` returns how many values it took.
 */
export function stretchSums(
  sorted: Float64Array,
  limitOf: (first: number) => number,
  initial: number[],
  add: (call: Exports, block: Block) => number,
): Float64Array {
  const kernels = loadKernels();
  kernels.startSums(initial);
  for (let rank = 0; rank < sorted.length;) {
    const begun = Math.min(BLOCK_LENGTH, sorted.length - rank);
    const last = rank + begun - 1;
    const end = endOfStretch(sorted, last, limitOf(sorted[last]));
    kernels.put(sorted.subarray(rank, end));
    rank += add(kernels.call, { address: FREE, count: end - rank, begun, rank });
  }
  return kernels.doublesAt(RESULTS, initial.length).slice();
}
