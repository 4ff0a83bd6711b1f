import { loadKernels } from '../../core/kernels/kernels.js';

export const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** To about 1e-15, also in the far tails. It leaves what other kernels keep in memory as it is. */
export function logNormalCdf(z: number): number {
  return loadKernels().call.logNormalCdf(z);
}
