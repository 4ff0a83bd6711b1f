import { FREE } from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import { quantile } from './sorted.js';

/** Times this, the median of absolute normal errors estimates their standard deviation. */
export const MAD_TO_SD = 1.4826;

/** For short arrays: it sorts a copy. */
export function medianOf(values: ArrayLike<number>): number {
  return quantile(new Float64Array(values).sort(), 0.5);
}

/** For long arrays, which must hold no NaN: it takes linear time. */
export function selectMedian(values: Float64Array): number {
  if (values.length === 0) return NaN;
  const kernels = loadKernels();
  kernels.put(values);
  return kernels.call.selectMedian(FREE, values.length);
}

/** The median distance from the median. */
export function scatterOf(values: Float64Array): number {
  const median = selectMedian(values);
  return selectMedian(values.map((value) => Math.abs(value - median)));
}

/** The median distance from one position to the next. */
export function medianStepOf(x: Float64Array): number {
  const steps = x.slice(1);
  for (let i = 0; i < steps.length; i++) steps[i] -= x[i];
  return selectMedian(steps);
}
