// Sorts doubles with a WebAssembly kernel, as Float64Array.sort takes 110 ms a million values.
import { FREE, SORT_WORK_BYTES } from '../../core/kernels/contract.js';
import { addressAfter, loadKernels } from '../../core/kernels/kernels.js';
import { selectMedian } from './median.js';
import { sampledIndexes } from './sample.js';
import { tallySort } from './tally-sort.js';

/** So few values are sorted before they could be copied to the kernel and back. */
const MAX_BUILT_IN_LENGTH = 32;
/** On fewer values, clearing the table of `tallySort` costs more than it saves. */
const MIN_TALLY_LENGTH = 50_000;
/** The kernels' memory is never given back, and so many values take 32 MB of it. More are split. */
const MAX_KERNEL_LENGTH = 1 << 21;
/** The median of so many values splits all of them to within a few percent of half. */
const PIVOT_SAMPLE = 1001;

function isAscending(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (!(values[i - 1] <= values[i])) return false;
  return true;
}

function sortInKernel(values: Float64Array): void {
  if (values.length <= MAX_BUILT_IN_LENGTH) return void values.sort();
  const kernels = loadKernels();
  const spare = kernels.put(values);
  const work = addressAfter(spare, values.byteLength);
  kernels.reserve(work + SORT_WORK_BYTES);
  kernels.call.sortValues(FREE, values.length, spare, work);
  values.set(kernels.doublesAt(FREE, values.length));
}

/** Moves the values below `limit` to the front, with those equal to it if asked. Returns their number. */
function moveToFront(values: Float64Array, limit: number, takesEqual: boolean): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    // No branch, as the processor could not predict one.
    const value = values[i];
    values[i] = values[count];
    values[count] = value;
    count += Number(takesEqual ? value <= limit : value < limit);
  }
  return count;
}

function sortInParts(values: Float64Array): void {
  if (values.length <= MAX_KERNEL_LENGTH) return sortInKernel(values);
  const sample = Float64Array.from(sampledIndexes(values.length, PIVOT_SAMPLE), (i) => values[i]);
  const pivot = selectMedian(sample);
  const below = moveToFront(values, pivot, false);
  if (below > 0) sortInParts(values.subarray(0, below));
  // If the pivot is the least value, its ties are in place once they are at the front.
  sortInParts(values.subarray(below || moveToFront(values, pivot, true)));
}

/** Sorts finite values in place. */
export function radixSort(values: Float64Array): Float64Array {
  const isDone = isAscending(values) || (values.length >= MIN_TALLY_LENGTH && tallySort(values));
  if (!isDone) sortInParts(values);
  return values;
}
