// A measure's mean, and the logarithm of its standard deviation.
import type { DeliveryColumn } from '../delivery.js';
import { keyOf, type Fault } from '../fault.js';
import type { Band } from '../feed.js';
import { rounded } from '../wording.js';
import type { Place } from './calendar.js';
import { bandOf, isWithin, rescaled, withAccepted, withValue, type Figure } from './figure.js';

/** In standard deviations of the rows. Large files make smaller shifts certain, but not important. */
const MIN_SHIFT = 0.5;
/** The same for a column that is constant within each delivery, as a share of its value. */
const MIN_RELATIVE_SHIFT = 0.01;
/** A calm day and a stormy one differ by this much. */
const MIN_SD_RATIO = 2.5;
/** The standard deviation of fewer values is mostly noise. */
const MIN_SD_COUNT = 10;
/** The most by which a single extreme value widens the band of the standard deviation. */
const MAX_EXTREME_RATIO = 4;
/** Fewer values can be equal by chance. */
const MIN_STUCK_COUNT = 5;
/** So many deliveries show that a column's values always vary. */
const MIN_VARYING_DELIVERIES = 3;
/** A column that has rested at more values than off and full, as a setpoint does, may rest at any. */
const MAX_RESTING_VALUES = 2;
/** In standard deviations of the rows. No part of a usual delivery has its mean further away. */
const MAX_SHIFT_OF_PART = 4;
/** Of a normal distribution, in standard deviations. */
const NORMAL_IQR = 1.35;
/** A column whose bulk has less than this share of its spread owes the spread to spikes. A day without any is no fault. */
const MAX_BULK_SHARE_OF_SPIKY = 0.25;
/** Spikes are remembered for about this many deliveries. */
const BULK_MEMORY = 30;

type Stats = NonNullable<DeliveryColumn['stats']>;

export interface UsualValues {
  mean?: Figure;
  sd?: Figure;
  /** The values that most rows of some delivery had, as 0 for rain. With any, the spread comes and goes. */
  restsAt?: number[];
  /** The standard deviation that the quartiles imply, as a share of the real one: the lowest of late. */
  bulkShare?: number;
}

export interface ValuesFault extends Fault {
  /** A delivery that covers other hours than usual could have it for that reason alone. */
  fitsOtherHours?: boolean;
}

export interface ValueBands {
  mean?: Band;
  sd?: Band;
}

/** By what factor the value furthest from the mean raises the standard deviation. */
function extremeRatio({ count, mean, min, max }: Stats, sd: number): number {
  const ofExtreme = (Math.max(max - mean, mean - min) ** 2 * count) / (count - 1);
  const shareOfRest = 1 - ofExtreme / (sd * sd * (count - 1));
  return shareOfRest > MAX_EXTREME_RATIO ** -2 ? shareOfRest ** -0.5 : MAX_EXTREME_RATIO;
}

export function valueBandsOf(
  usual: UsualValues,
  stats: Stats,
  place: Place,
  z: number,
): ValueBands {
  const sd = stats.sd ?? 0;
  const usualSd = usual.sd ? Math.exp(usual.sd.level) : 0;
  // With the delivery's own spread, one large value of a skewed column cannot move the mean out of its band.
  const samplingReach = (z * Math.max(sd, usualSd)) / Math.sqrt(stats.count);
  const minShift = MIN_SHIFT * usualSd || MIN_RELATIVE_SHIFT * Math.abs(usual.mean?.level ?? 0);
  const mean = bandOf(usual.mean, stats.mean, place, {
    z,
    minReach: Math.max(minShift, samplingReach),
  });
  if (usual.restsAt || stats.count < MIN_SD_COUNT) return { mean };

  const minReach = Math.max(Math.log(MIN_SD_RATIO), z / Math.sqrt(stats.count));
  const band = bandOf(usual.sd, Math.log(sd), place, { z, minReach });
  if (!band) return { mean };
  const high = Math.exp(band[1]) * (sd > 0 ? extremeRatio(stats, sd) : 1);
  const { bulkShare = 1 } = usual;
  const low = Math.exp(band[0]) * (bulkShare < MAX_BULK_SHARE_OF_SPIKY ? bulkShare : 1);
  return { mean, sd: [low, Math.min(high, Number.MAX_VALUE)] };
}

/** What was usual, had it been in the unit of this delivery. The ratio of the spreads stands for that of the units. */
export function inOtherUnit({ mean, sd, restsAt }: UsualValues, stats: Stats): UsualValues {
  if (!mean) return {};
  const scale = sd && stats.sd ? stats.sd / Math.exp(sd.level) : Math.abs(stats.mean / mean.level);
  if (!(scale > 0 && scale < Infinity)) return {};
  return {
    mean: rescaled(mean, stats.mean, scale),
    sd: sd && rescaled(sd, sd.level + Math.log(scale), 1),
    restsAt,
  };
}

function bulkShareOf({ bulkShare }: UsualValues, { sd, iqr }: Stats): number | undefined {
  if (!sd || typeof iqr !== 'number') return bulkShare;
  const own = iqr / NORMAL_IQR / sd;
  return +Math.min(own, own + (1 - 1 / BULK_MEMORY) * ((bulkShare ?? own) - own)).toPrecision(3);
}

export function withValues(
  usual: UsualValues,
  stats: Stats,
  place: Place,
  isAccepted: boolean,
): UsualValues {
  const { count, mean, sd, min, median, max } = stats;
  const rests = count >= MIN_STUCK_COUNT && (median === min || median === max);
  const restsAt = rests
    ? [...new Set([...(usual.restsAt ?? []), median])].slice(0, MAX_RESTING_VALUES + 1)
    : usual.restsAt;
  const growth = sd && usual.sd ? Math.max(1, sd / Math.exp(usual.sd.level)) : 1;
  return {
    mean: isAccepted
      ? withAccepted(usual.mean, mean, place, growth)
      : withValue(usual.mean, mean, place),
    sd: sd ? (isAccepted ? withAccepted : withValue)(usual.sd, Math.log(sd), place) : usual.sd,
    restsAt,
    bulkShare: bulkShareOf(usual, stats),
  };
}

function isStuck({ sd, restsAt = [] }: UsualValues, { count, min, max }: Stats): boolean {
  if (min < max || count < MIN_STUCK_COUNT || (sd?.count ?? 0) < MIN_VARYING_DELIVERIES)
    return false;
  return restsAt.length <= MAX_RESTING_VALUES && !restsAt.includes(min);
}

export function valuesFaults(
  column: string,
  usual: UsualValues,
  stats: Stats,
  bands: ValueBands,
  isRedacted = false,
): ValuesFault[] {
  const kind = 'values';
  if (isStuck(usual, stats)) {
    const value = isRedacted ? 'one value' : `the value ${stats.min}`;
    const description = `"${column}" has ${value} in every row, where it usually varies`;
    return [{ kind, column, key: keyOf(kind, column, 'stuck'), description }];
  }
  const figures = [
    ['mean', stats.mean, bands.mean],
    ['standard deviation', stats.sd ?? 0, bands.sd],
  ] as const;
  return figures.flatMap(([figure, value, band]) => {
    if (!band || isWithin(value, band)) return [];
    const [low, high] = band;
    const side = value < low ? 'lower' : 'higher';
    const size = Math.abs(value - (low + high) / 2);
    const [seen, from, to] = [value, low, high].map((each) => rounded(each, high - low));
    const beyond = Math.max(low - value, value - high);
    return {
      kind,
      column,
      key: keyOf(kind, column, figure, side),
      size,
      fitsOtherHours:
        figure !== 'mean' || beyond <= MAX_SHIFT_OF_PART * Math.exp(usual.sd?.level ?? Infinity),
      description: isRedacted
        ? `"${column}" has a ${side} ${figure} than usual`
        : `"${column}" has a ${figure} of ${seen}, where ${from} to ${to} is usual`,
    };
  });
}
