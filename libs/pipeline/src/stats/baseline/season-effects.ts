// What a season of a given length adds to each value, if the series has that season.
import { FREE } from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import { selectMedian } from '../arrays/median.js';
import { dot } from '../arrays/reductions.js';

/** The odd and the even cycles must agree on the shape by this concordance, where 1 is identical. */
const MIN_AGREEMENT = 0.5;
/** A season smaller than this share of the values' usual distance from their level changes nothing. */
const MIN_SIZE_SHARE = 0.25;
/** A median of fewer cycles would carry one cycle's anomaly into the other. */
const MIN_CYCLES_FOR_MEDIAN = 3;

/** The values less the mean of the cycle around them, which holds trend and longer seasons. */
export function withoutCycleMeans(x: Float64Array, y: Float64Array, length: number): Float64Array {
  const kernels = loadKernels();
  const yAt = kernels.put(x);
  const rest = kernels.put(y, yAt);
  kernels.reserve(rest + y.byteLength);
  kernels.call.removeCycleMeans(FREE, yAt, y.length, length, rest);
  return kernels.doublesAt(rest, y.length).slice();
}

/** The values in order of their group, and where each group starts: a counting sort. */
function grouped(
  values: Float64Array,
  groups: Uint32Array,
  count: number,
): { sorted: Float64Array; starts: Uint32Array } {
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < groups.length; i++) starts[groups[i] + 1]++;
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  const next = starts.slice();
  const sorted = new Float64Array(values.length);
  for (let i = 0; i < groups.length; i++) sorted[next[groups[i]]++] = values[i];
  return { sorted, starts };
}

/** The median of each phase: in the even cycles, in the odd cycles, and in all. */
function shapesOf(
  rest: Float64Array,
  groups: Uint32Array,
  phases: number,
  cycles: number,
): Record<'even' | 'odd' | 'all', Float64Array> {
  const { sorted, starts } = grouped(rest, groups, 2 * phases);
  const [even, odd, all] = [0, 1, 2].map(() => new Float64Array(phases));
  const median = (from: number, to: number): number =>
    selectMedian(sorted.subarray(starts[from], starts[to]));
  for (let phase = 0, at = 0; phase < phases; phase++, at += 2) {
    if (starts[at] === starts[at + 1] || starts[at + 1] === starts[at + 2]) continue;
    const a = (even[phase] = median(at, at + 1));
    const b = (odd[phase] = median(at + 1, at + 2));
    // Of two cycles, only what both have is taken as usual.
    const shared = Math.max(Math.min(a, b), Math.min(Math.max(a, b), 0));
    all[phase] = cycles < MIN_CYCLES_FOR_MEDIAN ? shared : median(at, at + 2);
  }
  return { even, odd, all };
}

/** Cuts each cycle of `length` into `phases`. Null unless the cycles repeat one shape. */
export function seasonEffectsOf(
  x: Float64Array,
  y: Float64Array,
  length: number,
  phases: number,
): Float64Array | null {
  const rest = withoutCycleMeans(x, y, length);
  const perUnit = phases / length;
  const groups = new Uint32Array(y.length);
  for (let i = 0; i < y.length; i++) {
    const place = Math.round((x[i] - x[0]) * perUnit);
    const cycle = Math.floor(place / phases);
    groups[i] = 2 * (place - cycle * phases) + (cycle & 1);
  }
  const cycles = ((x[x.length - 1] - x[0]) * perUnit + 1) / phases;
  const { even, odd, all } = shapesOf(rest, groups, phases, cycles);
  if (!((2 * dot(even, odd)) / (dot(even, even) + dot(odd, odd)) >= MIN_AGREEMENT)) return null;
  for (let i = 0; i < rest.length; i++) rest[i] = Math.abs(rest[i]);
  if (Math.sqrt(dot(all, all) / phases) < MIN_SIZE_SHARE * selectMedian(rest)) return null;

  const effects = rest;
  for (let i = 0; i < y.length; i++) {
    const place = (x[i] - x[0]) * perUnit;
    const whole = Math.floor(place);
    const before = all[whole % phases];
    effects[i] = before + (place - whole) * (all[(whole + 1) % phases] - before);
  }
  return effects;
}
