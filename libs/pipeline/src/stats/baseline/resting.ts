import { rangeOf } from '../arrays/reductions.js';

/** A series that stands still more often than this, such as rain, moves in bursts by nature. */
export const MAX_STILL_SHARE = 0.3;

export function restsAtFloor(values: Float64Array): boolean {
  const [floor] = rangeOf(values);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (values[i] === floor) count++;
  return count > MAX_STILL_SHARE * values.length;
}
