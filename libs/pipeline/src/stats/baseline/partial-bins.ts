import { selectMedian } from '../arrays/median.js';
import type { Bins } from './bins.js';

/** The mean of a quarter as many values is twice as noisy, which is as much as makes an extreme. */
const MIN_SHARE = 0.25;
/** A wide bin that lacks more of its regular values lacks some times of day, which biases its mean. */
const MIN_SHARE_IF_WIDE = 0.95;

/** The bins at the ends and beside gaps whose means cannot be compared with the others. */
export function partialBinsOf({ starts, width, resolvesRows }: Bins): number[] {
  if (width === 0) return [];
  const countAt = (bin: number): number => starts[bin + 1] - starts[bin];
  const counts = new Float64Array(starts.length - 1).map((_, bin) => countAt(bin));
  const usual = selectMedian(counts);
  const isRegular = counts.filter((count) => count === usual).length > counts.length / 2;
  const partial = [];
  for (let bin = 0; bin < counts.length; bin++) {
    const isEnd = bin === 0 || bin === counts.length - 1;
    const share = !resolvesRows && (isRegular || isEnd) ? MIN_SHARE_IF_WIDE : MIN_SHARE;
    if (countAt(bin) < share * usual) partial.push(bin);
  }
  return partial;
}
