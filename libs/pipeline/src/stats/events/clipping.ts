// Clipping: values pile up at a limit that the series runs into again and again.
import type { SeriesEvent } from './scan.js';

/** A few equal extremes happen by chance. */
const MIN_COUNT = 8;
/** A limit that is reached only once or twice is a plateau or a stuck sensor. */
const MIN_VISITS = 3;
/** The top of a rounded sine holds up to 2.4 times as many values as the next level. */
const MIN_PILE_RATIO = 4;
/** The limit is compared with this many of the values next to it. */
const NEIGHBOURS = 3;
/** They lie within this share of the range, or the limit is a separate state or a code. */
const MAX_NEIGHBOUR_DISTANCE = 0.15;
/** A floor that holds more than this share of the values is a resting state, such as the night. */
const MAX_FLOOR_SHARE = 0.3;
/** A floor below this share of the greatest value is as good as 0: the load of an idle machine. */
const MAX_IDLE_SHARE = 0.01;

/** Whether the limit is far commoner than each of the values next to it. */
function isPile(y: Float64Array, limit: number, count: number, reach: number): boolean {
  const distances = new Float64Array(NEIGHBOURS).fill(Infinity);
  const counts = new Float64Array(NEIGHBOURS);
  for (let i = 0; i < y.length; i++) {
    const distance = Math.abs(y[i] - limit);
    if (distance > distances[NEIGHBOURS - 1] || distance === 0) continue;
    let place = 0;
    while (distances[place] < distance) place++;
    if (distances[place] > distance) {
      distances.copyWithin(place + 1, place)[place] = distance;
      counts.copyWithin(place + 1, place)[place] = 0;
    }
    counts[place]++;
  }
  return distances[NEIGHBOURS - 1] <= reach && count >= MIN_PILE_RATIO * Math.max(...counts);
}

function clippingAt(y: Float64Array, limit: number, range: number): SeriesEvent | null {
  const first = y.indexOf(limit);
  let [last, count, visits] = [-2, 0, 0];
  for (let i = first; i >= 0; last = i, i = y.indexOf(limit, i + 1)) {
    count++;
    if (i > last + 1) visits++;
  }
  if (count < MIN_COUNT || visits < MIN_VISITS) return null;
  if (!isPile(y, limit, count, MAX_NEIGHBOUR_DISTANCE * range)) return null;
  return { kind: 'clipped', first, last, rows: count, value: y[first] };
}

/** A limit is examined only if `sample` meets it, which spares most long series two passes. */
export function clippingsOf(
  y: Float64Array,
  sample: Uint32Array,
  min: number,
  max: number,
): SeriesEvent[] {
  const at = (limit: number): SeriesEvent | null =>
    sample.some((i) => y[i] === limit) ? clippingAt(y, limit, max - min) : null;
  // Amounts and counts begin at 0 or 1 by nature, and shares end at 1 or 100.
  const ceiling = max === 0 || (min >= 0 && (max === 1 || max === 100)) ? null : at(max);
  const floor = min === 1 || (min >= 0 && min <= MAX_IDLE_SHARE * max) ? null : at(min);
  const isResting = floor && floor.rows > MAX_FLOOR_SHARE * y.length;
  return [ceiling, isResting ? null : floor].filter((clipping) => clipping !== null);
}
