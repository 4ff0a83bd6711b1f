// Sorts doubles with a WebAssembly kernel, as Float64Array.sort takes 110 ms a million values.
import { FREE, SORT_WORK_BYTES } from '../../core/kernels/contract.js';
import { addressAfter, loadKernels } from '../../core/kernels/kernels.js';
import { tallySort } from './tally-sort.js';

/** So few values are sorted before they could be copied to the kernel and back. */
const MAX_BUILT_IN_LENGTH = 32;
/** On fewer values, clearing the table of `tallySort` costs more than it saves. */
const MIN_TALLY_LENGTH = 50_000;
/** The kernels' memory is never given back, and so many values take 32 MB of it. More are merged. */
const MAX_KERNEL_LENGTH = 1 << 21;

function isAscending(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (!(values[i - 1] <= values[i])) return false;
  return true;
}

function sortInKernel(values: Float64Array): void {
  const kernels = loadKernels();
  const spare = kernels.put(values);
  const work = addressAfter(spare, values.byteLength);
  kernels.reserve(work + SORT_WORK_BYTES);
  kernels.call.sortValues(FREE, values.length, spare, work);
  values.set(kernels.doublesAt(FREE, values.length));
}

/** Merges the sorted `first` with the sorted end of `values`, which has room for it at its start. */
function mergeInto(values: Float64Array, first: Float64Array): void {
  let i = 0;
  let to = 0;
  for (let j = first.length; i < first.length && j < values.length; to++) {
    // No branch, as the processor could not predict one.
    const isSecond = Number(values[j] < first[i]);
    values[to] = Math.min(first[i], values[j]);
    j += isSecond;
    i += 1 - isSecond;
  }
  values.set(first.subarray(i), to);
}

function sortInHalves(values: Float64Array): void {
  if (values.length <= MAX_KERNEL_LENGTH) return sortInKernel(values);
  const first = values.subarray(0, values.length >> 1);
  sortInHalves(first);
  sortInHalves(values.subarray(first.length));
  mergeInto(values, first.slice());
}

/** Sorts finite values in place. */
export function radixSort(values: Float64Array): Float64Array {
  if (values.length <= MAX_BUILT_IN_LENGTH) return values.sort();
  const isDone = isAscending(values) || (values.length >= MIN_TALLY_LENGTH && tallySort(values));
  if (!isDone) sortInHalves(values);
  return values;
}
