// Spikes: up to three values that leave the local pattern, by more than the series' own tails explain.
import { meanOf } from '../arrays/reductions.js';
import { quantile } from '../arrays/sorted.js';
import { withoutRoutine, withoutScheduled } from './routine.js';
import { stepsAround, type Run } from './scan.js';

/** Anything longer is a short regime. */
const MAX_LENGTH = 3;
/** Fewer distances say nothing about their tail. */
const MIN_DISTANCES = 12;
/** Among the largest 5% of distances, a leap by this factor separates spikes from the tail. */
const MIN_LEAP = 2.5;
/** A power law overstates every lighter tail, so its growth is divided by this (by simulation). */
const TAIL_DISCOUNT = 1.15;
/** For normal noise this many 99th percentiles are about 7 sd. */
const MIN_LIMIT_IN_Q99 = 2.75;
/** Small counts and coarsely rounded values move by a few units by chance. */
const MIN_LIMIT_IN_UNITS = 6;
/** A spike is this many times the mean step nearby, so that a restless stretch has none. */
const MIN_LOCAL_RATIO = 5;
const LOCAL_REACH = 20;

/** The distance from the median of the four neighbours, which a spike among them does not move. */
function distanceAt(y: Float64Array, i: number): number {
  const low = Math.max(Math.min(y[i - 2], y[i - 1]), Math.min(y[i + 1], y[i + 2]));
  const high = Math.min(Math.max(y[i - 2], y[i - 1]), Math.max(y[i + 1], y[i + 2]));
  return Math.abs(y[i] - (low + high) / 2);
}

/**
 * The distance that the series' noise exceeds in about one series of a hundred. It continues the
 * growth from the 90th to the 99th percentile, so heavy tails raise it.
 */
export function spikeLimitOf(y: Float64Array, sample: Uint32Array, resolution: number): number {
  const all = new Float64Array(sample.length);
  for (let i = 0; i < sample.length; i++) all[i] = distanceAt(y, sample[i]);
  // This also drops the NaN of the first and last two values.
  const sorted = all.filter((distance) => distance > resolution / 4).sort();
  if (sorted.length < MIN_DISTANCES) return Infinity;
  let end = Math.floor(0.95 * sorted.length);
  while (end < sorted.length && sorted[end] < MIN_LEAP * sorted[end - 1]) end++;
  const [q90, q99] = [0.9, 0.99].map((share) => quantile(sorted.subarray(0, end), share));
  const growth = (q99 / q90 / TAIL_DISCOUNT) ** Math.log10(y.length);
  return Math.max(q99 * Math.max(MIN_LIMIT_IN_Q99, growth), MIN_LIMIT_IN_UNITS * resolution);
}

function isSpike(y: Float64Array, run: Run, limit: number, floor: number): boolean {
  const [before, after] = [y[run.start - 1], y[run.start + run.length]];
  // A burst out of nothing, such as a shower, is what such a series records.
  if (before === floor && after === floor) return false;
  const base = (before + after) / 2;
  const sign = Math.sign(y[run.start] - base);
  let distance = Infinity;
  for (let i = 0; i < run.length; i++)
    distance = Math.min(distance, sign * (y[run.start + i] - base));
  // The series must come back, or this is a step.
  if (!(distance > limit && Math.abs(after - before) < distance * (2 / 3))) return false;
  const steps = stepsAround(y, run, LOCAL_REACH).sort();
  // Without the two largest steps, which may be another spike's.
  return distance > MIN_LOCAL_RATIO * meanOf(steps.subarray(0, -2));
}

/** `jumps` are the indexes at which one may begin, and `floor` is the least value. */
export function spikesAt(y: Float64Array, jumps: number[], limit: number, floor: number): Run[] {
  const spikes = [];
  let free = 0;
  for (const start of jumps) {
    for (let length = 1; length <= MAX_LENGTH && start >= free; length++) {
      if (!isSpike(y, { start, length }, limit, floor)) continue;
      spikes.push({ start, length });
      free = start + length + 1;
    }
  }
  const heightOf = ({ start }: Run): number => Math.abs(y[start] - y[start - 1]);
  const all = jumps.map((start) => ({ start, length: 1 }));
  return withoutRoutine(withoutScheduled(spikes), all, heightOf, y.length);
}
