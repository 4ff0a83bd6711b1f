// Most long columns are counts or rounded readings, with a few thousand different values.
// Counting those in a table that fits the cache is several times quicker than moving them.
import { FREE, TALLY_SLOT_BITS, MAX_TALLIED } from '../../core/kernels/contract.js';
import { addressAfter, loadKernels } from '../../core/kernels/kernels.js';

/** 128 kB, which stay in the cache between being copied and being counted. */
const BLOCK_LENGTH = 1 << 14;

/** Sorts in place and returns true, unless there are too many different values. */
export function tallySort(values: Float64Array): boolean {
  const kernels = loadKernels();
  const found = addressAfter(FREE, 2 << TALLY_SLOT_BITS);
  const from = addressAfter(found, 16 * (MAX_TALLIED + 1));
  kernels.bytes.fill(0, FREE, found);
  let distinct = 0;
  for (let start = 0; start < values.length; start += BLOCK_LENGTH) {
    const block = values.subarray(start, start + BLOCK_LENGTH);
    kernels.put(block, from);
    distinct = kernels.call.tallyValues(from, from + block.byteLength, FREE, found, distinct);
    if (distinct < 0) return false;
  }
  const pairs = kernels.doublesAt(found + 16, 2 * distinct);
  const order = Array.from({ length: distinct }, (_, i) => 2 * i);
  let start = 0;
  for (const at of order.sort((a, b) => pairs[a] - pairs[b]))
    values.fill(pairs[at], start, (start += pairs[at + 1]));
  return true;
}
