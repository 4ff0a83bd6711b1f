import { firstAbove } from '../arrays/sorted.js';
import type { Baseline } from './baseline.js';

/** The mean of what the seasons add to the values from index `start` up to `end`. */
export type SeasonalMean = (start: number, end: number) => number;

export function seasonalMeanOf({ bins, seasonal }: Baseline): SeasonalMean {
  const starts = Float64Array.from(bins.starts);
  const sums = new Float64Array(starts.length);
  for (let bin = 0; bin < seasonal.length; bin++)
    sums[bin + 1] = sums[bin] + seasonal[bin] * (starts[bin + 1] - starts[bin]);
  const sumBefore = (index: number): number => {
    const bin = Math.min(firstAbove(starts, index), seasonal.length) - 1;
    return sums[bin] + seasonal[bin] * (index - starts[bin]);
  };
  return (start, end) => (sumBefore(end) - sumBefore(start)) / (end - start);
}
