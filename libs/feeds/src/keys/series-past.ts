// What is remembered of one series in one column, and how far a delivery is from it.
import type { Series, SeriesValues } from '../delivery.js';

/** Steps are averaged, and old extremes fade, over about this many deliveries. */
const MEMORY = 30;
/** However steady a series has been, a step of this share of its level is ordinary. */
const MIN_RELATIVE_STEP = 0.02;
/** A series that has never moved, such as a price, is likely to move by more when it does. */
const MIN_RELATIVE_STEP_OF_CONSTANT = 0.1;
/** The same in standard deviations of its rows. */
const MIN_STEP_IN_SD = 0.25;
/** A series that comes this near to zero, as a share of its highest mean, comes and goes. */
const MAX_LOW_OF_BURSTS = 0.1;
/** Prices and rivers jump by less than this factor as a matter of course, and units differ by more. */
const MIN_RATIO = 1.5;
/** In standard deviations of its rows. A smaller factor matters if the rows lie this far from the usual ones. */
const MIN_SHIFT_IN_SD = 6;

/** A tuple, since a feed has hundreds. */
type Stored = [
  steps: number,
  last: number,
  low: number,
  high: number,
  step: number,
  sd: number,
  minSd: number,
  min?: number,
  max?: number,
];
export type StoredPasts = Partial<Record<number, Stored>>;

export interface Past {
  /** How many there have been, up to `MEMORY`. */
  steps: number;
  /** The last mean, and the range of the recent ones. */
  last: number;
  low: number;
  high: number;
  /** The root mean square of the steps between means. */
  step: number;
  /** The usual and the smallest standard deviation of its rows. */
  sd: number;
  minSd: number;
  /** Of the last delivery. */
  min: number;
  max: number;
}

/** One series in one column of a delivery. */
export interface Reading {
  id: number;
  name: string | null;
  lines: string | null;
  count: number;
  /** NaN if it is withheld, as are the extremes. */
  mean: number;
  sd: number;
  min: number;
  max: number;
  past?: Past;
}

export type Known = Reading & { past: Past };

export function readingOf(
  [id, name, lines]: Series,
  values: SeriesValues,
  pasts: StoredPasts,
): Reading {
  const [count, mean, sd, min = NaN, max = NaN] =
    typeof values === 'number' ? [1, values, 0, values, values] : values;
  const stored = pasts[id];
  return {
    id,
    name,
    lines,
    count,
    mean: mean ?? NaN,
    sd,
    min,
    max,
    past: stored && pastOf(stored),
  };
}

function pastOf([steps, last, low, high, step, sd, minSd, min = last, max = last]: Stored): Past {
  return { steps, last, low, high, step, sd, minSd, min, max };
}

/** How far the mean is outside the recent range, in usual steps. A series that has only been zero may start anywhere. */
export function distanceOf({ mean, past }: Known, isCount: boolean): number {
  const { last, low, high, step, sd } = past;
  if ((low === 0 && high === 0) || Number.isNaN(mean)) return 0;
  const relative = step > 0 ? MIN_RELATIVE_STEP : MIN_RELATIVE_STEP_OF_CONSTANT;
  // Counts vary by their square root.
  const ofCounting = isCount ? Math.sqrt(Math.max(1, Math.abs(last))) : 0;
  const scale = Math.max(step, relative * Math.abs(last), MIN_STEP_IN_SD * sd, ofCounting);
  // A tenth of a positive level is as far from it as a logarithm says.
  const below = mean > 0 && low > 0 ? low * Math.log(low / mean) : low - mean;
  return scale > 0 ? Math.max(0, below, mean - high) / scale : 0;
}

/** Whether the mean has moved enough to matter, however certain the move is. */
export function hasMovedFar({ mean, sd, past }: Known): boolean {
  const nearest = mean < past.low ? past.low : past.high;
  const isFarInSd =
    past.sd > 0 && Math.abs(mean - nearest) > MIN_SHIFT_IN_SD * Math.max(sd, past.sd);
  return isFarInSd || !(mean / nearest > 1 / MIN_RATIO && mean / nearest < MIN_RATIO);
}

/** Such as rain. Its past says nothing of how high it may go. */
export const comesInBursts = ({ low, high }: Past): boolean =>
  low >= 0 && low <= MAX_LOW_OF_BURSTS * high;

const short = (value: number): number => +value.toPrecision(3);

/** After a jump that is no ordinary step, both levels are normal until the former one fades. */
export function withReading({ mean, sd, min, max, past }: Reading, isJump: boolean): Stored {
  const extremes: [number?, number?] = min < max ? [min, max] : [];
  if (!past) return [0, mean, mean, mean, 0, sd, sd, ...extremes];
  const steps = Math.min(past.steps + 1, MEMORY);
  const growth = past.last === 0 ? 1 : Math.max(1, Math.abs(mean / past.last));
  const step = isJump
    ? past.step * growth
    : Math.sqrt(past.step ** 2 + ((mean - past.last) ** 2 - past.step ** 2) / steps);
  const faded = (bound: number): number => +(bound + (mean - bound) / MEMORY).toPrecision(6);
  return [
    steps,
    mean,
    Math.min(mean, faded(past.low)),
    Math.max(mean, faded(past.high)),
    short(step),
    short(past.sd + (sd - past.sd) / (steps + 1)),
    short(Math.min(sd, past.minSd + (sd - past.minSd) / MEMORY)),
    ...extremes,
  ];
}
