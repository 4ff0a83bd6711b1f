// The slow level of a series: a running median, computed on the medians of short parts for speed.
import { selectMedian } from '../arrays/median.js';

/** Enough parts for the level to follow a step to within 1% of the series. */
const PARTS = 100;
/** The median reaches this share of the series to each side, so a shorter stretch does not move it. */
export const LEVEL_REACH = 0.15;

export function levelOf(values: Float64Array): Float64Array {
  const { length } = values;
  const parts = Math.min(PARTS, length);
  const edge = (part: number): number => Math.floor((part * length) / parts);
  const medians = Float64Array.from({ length: parts }, (_, part) =>
    selectMedian(values.subarray(edge(part), edge(part + 1))),
  );
  const reach = Math.ceil(LEVEL_REACH * parts);
  const running = medians.map((_, part) =>
    selectMedian(medians.subarray(Math.max(0, part - reach), part + reach + 1)),
  );
  const level = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const place = Math.max(0, ((i + 0.5) * parts) / length - 0.5);
    const part = Math.floor(place);
    const next = running[Math.min(part + 1, parts - 1)];
    level[i] = running[part] + (place - part) * (next - running[part]);
  }
  return level;
}
