// Finds where a series shifts its level, its slope or its spread.
import type { RegimeChange } from '../../core/profile/changes.js';
import { blockMeansOf, type BlockMeans } from '../arrays/block-means.js';
import { mapped } from '../arrays/mapped.js';
import { medianOf } from '../arrays/median.js';
import { meanOf } from '../arrays/reductions.js';
import type { Baseline } from '../baseline/baseline.js';
import { MAX_STILL_SHARE, restsAtFloor } from '../baseline/resting.js';
import { seasonalMeanOf } from '../baseline/seasonal-means.js';
import { isMultiplicative, periodOf, withoutSeason, withoutSpikes } from './adjust.js';
import { segment, type Regime } from './segment.js';
import { exceedsUsualShifts, isSmoothBend } from './wandering.js';

/** Fewer values say too little about their noise. */
const MIN_LENGTH = 16;
/** A longer series is searched as block means, which bounds the time. */
const MAX_LENGTH = 700;
/** In a long series even a tiny shift is significant. Below this many sd, nobody would see it. */
const MIN_SIZE = 0.5;
/** A series with more cuts is wandering, and its turns and small steps are no news. */
const MAX_CUTS_IN_STEADY = 5;
/** Its steps of this many sd still are, since the values on either side hardly overlap. */
const MIN_PLAIN_SIZE = 3;
/** Likewise for the ratio of two spreads. */
const MIN_SPREAD_RATIO = 1.75;
/** A cut is a change of level if the jump is this share of the largest gap between both fits. */
const MIN_JUMP_SHARE = 0.4;
/** A reader sees the mean of a regime shorter than this share of the series, not where its slope ends. */
const MAX_BRIEF_SHARE = 0.05;
/** A new level often brings a new spread. Within this share of the series, both are one change. */
const SAME_PLACE_SHARE = 0.03;
/** In a series that rests at its floor, a regime shorter than this is one such burst. */
const MIN_LASTING_SHARE = 0.15;
/** The mean distance between two independent normal values, in sd. */
const STEP_IN_SD = 2 / Math.sqrt(Math.PI);

/** `index` is that of the first value of the new regime. */
export type Change = Omit<RegimeChange, 'row' | 'x'> & { index: number };

interface Search {
  x: Float64Array;
  y: Float64Array;
  blocks: BlockMeans;
  /** The block means without their season, as logarithms if the noise grows with the level. */
  adjusted: Float64Array;
  /** Turns an adjusted value back into the unit of the series. */
  restore(value: number): number;
  /** A value less the seasons of the usual course. */
  valueAt(index: number): number;
  /** The length in values of a season that `valueAt` still holds, if one is known. */
  period: number | null;
}

/** The index within a block of the cut from which on `preference` for the new regime sums highest. */
function refine({ blocks }: Search, cut: number, preference: (index: number) => number): number {
  let best = cut * blocks.size;
  if (blocks.size === 1) return best;
  for (
    let i = best + blocks.size - 1, sum = 0, most = -Infinity;
    i >= (cut - 1) * blocks.size;
    i--
  ) {
    sum += preference(i);
    if (sum > most) [best, most] = [i, sum];
  }
  return best;
}

/** What the season adds to a value near a cut, judged by a cycle in the old regime. */
function seasonNear(search: Search, old: Regime): (index: number) => number {
  const { x, blocks, period, restore, valueAt } = search;
  const lag = period ? period * Math.ceil((2 * blocks.size) / period) : Infinity;
  if (lag > (old.end - old.start - 1) * blocks.size) return () => 0;
  return (index) => valueAt(index - lag) - restore(old.at(x[index - lag]));
}

function changeBetween(search: Search, old: Regime, next: Regime, variance: number): Change {
  const { x, blocks, restore, valueAt } = search;
  const levelIn = (regime: Regime, position: number): number => restore(regime.at(position));
  const gapAt = (position: number): number =>
    Math.abs(levelIn(next, position) - levelIn(old, position));
  const cut = next.start;
  const reach = Math.min(cut - old.start, next.end - cut);
  const here = (blocks.x[cut - 1] + blocks.x[cut]) / 2;
  const widest = Math.max(gapAt(blocks.x[cut - reach]), gapAt(blocks.x[cut + reach - 1]));
  // Block means hide the noise from value to value, so it is added back.
  const steps = blocks.size > 1 ? medianOf(blocks.steps.subarray(old.start, next.end)) : 0;
  // Midway between the regimes, so that on a log scale a rise is as large as the fall back.
  const [middle, half] = [(old.at(here) + next.at(here)) / 2, Math.sqrt(variance) / 2];
  const around = restore(middle + half) - restore(middle - half);
  const sd = Math.hypot(around, steps / STEP_IN_SD);
  if (gapAt(here) < MIN_JUMP_SHARE * widest) {
    const [before, after] = [old, next].map((regime) => {
      const [from, to] = [blocks.x[regime.start], blocks.x[regime.end - 1]];
      return (levelIn(regime, to) - levelIn(regime, from)) / (to - from) || 0;
    });
    return { index: cut * blocks.size, kind: 'slope', before, after, size: widest / sd };
  }
  const levelAt = (regime: Regime, edge: number): number => {
    const { start, end } = regime;
    const isBrief = end - start < MAX_BRIEF_SHARE * blocks.x.length;
    return isBrief
      ? meanOf(mapped(blocks.x.subarray(start, end), (position) => levelIn(regime, position)))
      : levelIn(regime, blocks.x[edge]);
  };
  const [before, after] = [levelAt(old, cut - 1), levelAt(next, cut)];
  const season = seasonNear(search, old);
  const index = refine(search, cut, (i) => {
    const value = valueAt(i) - season(i);
    return Math.abs(value - levelIn(old, x[i])) - Math.abs(value - levelIn(next, x[i]));
  });
  return { index, kind: 'level', before, after, size: Math.abs(after - before) / sd };
}

function levelChanges(search: Search): Change[] {
  const { x, y } = search.blocks;
  const calm = withoutSpikes(search.adjusted);
  const { regimes, variance } = segment(x, calm);
  const rests = restsAtFloor(y);
  const lasts = ({ start, end }: Regime): boolean =>
    !rests || end - start >= MIN_LASTING_SHARE * y.length;
  const cuts = regimes
    .slice(1)
    .map((next, i) => ({ old: regimes[i], next }))
    .filter(({ old, next }) => lasts(old) && lasts(next))
    .map((cut) => ({ ...cut, change: changeBetween(search, cut.old, cut.next, variance) }))
    .filter(({ change }) => change.size >= MIN_SIZE);
  const wanders = cuts.length > MAX_CUTS_IN_STEADY;
  return cuts
    .filter(({ old, next, change: { kind, size } }) => {
      if (wanders && (kind !== 'level' || size < MIN_PLAIN_SIZE)) return false;
      const step = next.at(x[next.start]) - old.at(x[next.start - 1]);
      if (kind === 'level' && !exceedsUsualShifts(calm, old, next, step)) return false;
      return !isSmoothBend(x, calm, old, next);
    })
    .map(({ change }) => change);
}

function deseasoned(values: Float64Array, known: number | null): Float64Array {
  const period = periodOf(withoutSpikes(values)) ?? known;
  return period && period <= values.length / 2 ? withoutSeason(values, period) : values;
}

/** Segments the square roots of the steps from value to value, which are nearly normal. */
function spreadChanges(search: Search): Change[] {
  const { y, blocks, adjusted, restore } = search;
  const stepsOf = (values: Float64Array): Float64Array => {
    const steps = mapped(values, (value, i) => (i > 0 ? value - values[i - 1] : values[1] - value));
    const drift = medianOf(steps);
    return mapped(steps, (step) => Math.abs(step - drift));
  };
  const steps = blocks.size > 1 ? blocks.steps : stepsOf(mapped(adjusted, restore));
  // On the scale of `adjusted`, noise that merely grows with the level is steady.
  const scaled = blocks.size > 1 ? steps : stepsOf(adjusted);
  if (scaled.filter((step) => step === 0).length > MAX_STILL_SHARE * scaled.length) return [];
  const roots = withoutSpikes(deseasoned(mapped(scaled, Math.sqrt), null));
  const { regimes } = segment(blocks.x, roots);
  // A series that is calm and restless by turns has no news in either.
  if (regimes.length - 1 > MAX_CUTS_IN_STEADY) return [];
  const calm = withoutSpikes(steps);
  const spreads = regimes.map(({ start, end }) => meanOf(calm.subarray(start, end)) / STEP_IN_SD);
  return regimes.slice(1).flatMap(({ start }, k): Change[] => {
    const [before, after] = [spreads[k], spreads[k + 1]];
    const [low, high] = [Math.min(before, after), Math.max(before, after)];
    // A stretch without any movement is a stuck sensor or a pause.
    if (!(low > 0 && high >= MIN_SPREAD_RATIO * low)) return [];
    // The negative log likelihood of an exponential step.
    const cost = (i: number, sd: number): number =>
      Math.log(sd) + Math.abs(y[i] - y[i - 1]) / (sd * STEP_IN_SD);
    const index = refine(search, start, (i) => cost(i, before) - cost(i, after));
    return [{ index, kind: 'spread', before, after, size: (high - low) / low }];
  });
}

/** Blocks of whole seasons have no season, and blocks that divide it keep it regular. */
function blockSizeFor(length: number, period: number | null): number {
  const least = Math.ceil(length / MAX_LENGTH);
  if (!period || least === 1) return least;
  for (let size = least; size <= 2 * least; size++)
    if (size % period === 0 || period % size === 0) return size;
  return least;
}

function searchOf(
  x: Float64Array,
  y: Float64Array,
  known: number | null,
  getBaseline: () => Baseline,
): Search {
  const blocks = blockMeansOf(x, y, blockSizeFor(y.length, known));
  const { size } = blocks;
  // A short series has room for one season, which is better removed on the scale of its noise.
  const baseline = size > 1 ? getBaseline() : undefined;
  const seasonal = baseline?.seasons.length ? seasonalMeanOf(baseline) : null;
  const endOf = (block: number): number =>
    block === blocks.y.length - 1 ? y.length : (block + 1) * size;
  const means = seasonal
    ? mapped(blocks.y, (mean, block) => mean - seasonal(block * size, endOf(block)))
    : blocks.y;
  const valueAt = (i: number): number => (seasonal ? y[i] - seasonal(i, i + 1) : y[i]);
  const period = seasonal && baseline?.bins.resolvesRows ? null : known;
  const usesLogs = isMultiplicative(means);
  const inBlocks = period && period % size === 0 ? period / size : null;
  const adjusted = deseasoned(usesLogs ? mapped(means, Math.log) : means, inBlocks);
  const restore = usesLogs ? Math.exp : (value: number): number => value;
  return { x, y, blocks, adjusted, restore, valueAt, period };
}

/** `period` is the number of values in a season, if one is known. Others are looked for. */
export function changesOf(
  x: Float64Array,
  y: Float64Array,
  period: number | null,
  getBaseline: () => Baseline,
): Change[] {
  if (y.length < MIN_LENGTH) return [];
  const search = searchOf(x, y, period, getBaseline);
  const levels = levelChanges(search);
  const isApart = ({ index }: Change): boolean =>
    levels.every((level) => Math.abs(level.index - index) > SAME_PLACE_SHARE * y.length);
  return [...levels, ...spreadChanges(search).filter(isApart)]
    .filter(({ before, after, size }) => Number.isFinite(before + after + size))
    .sort((a, b) => a.index - b.index);
}
