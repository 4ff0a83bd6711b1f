// The few values of a measure that lie far from all others. A long tail is not enough: they must be
// farther out than the column's size explains, with an empty stretch between them and the rest.
import type { Stats } from '../../core/profile/analysis.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { FarValues } from '../../core/profile/records.js';
import { TAIL_IN_SDS } from './suspect-zeros.js';

/** The quartiles of fewer values say too little about the spread. */
const MIN_VALUES = 15;
/** Among fewer values, the far one itself moves the 5th or 95th percentile, so quartiles are used. */
const MIN_VALUES_FOR_TAILS = 40;
/** The quartiles of a normal distribution lie 1.35 sds apart. Taking one allows for their error in a short column. */
const IQR_IN_SDS = { long: 1.349, short: 1 };
/** Fewer different values are grades or small counts, whose steps are all empty stretches. */
const MIN_DISTINCT = 10;
/** A column is skewed if it reaches this many times as far above its median as below. */
const MIN_SKEW = 1.3;
/** Added to the distance that the largest of n normal values seldom passes, as real tails are longer. */
const MARGIN_SDS = 1.5;
/** The empty stretch is at least this many sds wide, and this share of the distance from the median. */
const MIN_GAP_SDS = 1;
const MIN_GAP_SHARE = 0.2;
/** On a log scale, values near 0 lie far apart by nature: one exponential column in 100 has this ratio. */
const MIN_LOW_RATIO = 100;
/** More far values than this share, and than this count, are a group of their own. */
const MAX_SHARE = 0.01;
const MAX_COUNT = 3;

export interface Far extends Omit<FarValues, 'line' | 'record'> {
  ratio: number;
  row: number;
}

interface Scale {
  scale: FarValues['scale'];
  /** How far a value lies beyond the median, in sds. */
  distanceOf: (value: number) => number;
  minGap: number;
}

function scaleOf(stats: Stats, count: number, sign: number): Scale | null {
  const { p5, q1, median, q3, p95, negatives } = stats;
  const isLong = count >= MIN_VALUES_FOR_TAILS;
  const [low, high] = isLong ? [p5, p95] : [q1, q3];
  // A short column shows its skew poorly, but a wide ratio of its quartiles comes with one.
  const isSkewed =
    high - median > MIN_SKEW * (median - low) || (!isLong && q3 > MIN_SKEW ** 2 * q1);
  const isLog = negatives === 0 && isSkewed;
  const to = isLog ? Math.log : (value: number): number => value;
  const centre = to(median);
  const width = isLog && q1 === 0 ? 2 * (to(q3) - centre) : to(q3) - to(q1);
  const sd = isLong
    ? Math.max((sign * (to(sign > 0 ? p95 : p5) - centre)) / TAIL_IN_SDS, width / IQR_IN_SDS.long)
    : width / IQR_IN_SDS.short;
  if (!(width > 0 && sd < Infinity)) return null;
  return {
    scale: isLog ? 'log' : 'linear',
    distanceOf: (value) => (sign * (to(value) - centre)) / sd,
    minGap: Math.max(MIN_GAP_SDS, isLog && sign < 0 ? Math.log(MIN_LOW_RATIO) / sd : 0),
  };
}

/** `read` is called only if the statistics show a value far enough out. */
export function farValuesOf(
  { name, stats, count }: ColumnProfile,
  side: FarValues['side'],
  read: () => Float64Array,
  skipsZeros = false,
): Far | null {
  if (!stats || count < MIN_VALUES || stats.distinct < MIN_DISTINCT) return null;
  const sign = side === 'high' ? 1 : -1;
  const found = scaleOf(stats, count, sign);
  const limit = Math.sqrt(2 * Math.log(count)) + MARGIN_SDS;
  if (!found || found.distanceOf(sign > 0 ? stats.max : stats.min) < limit) return null;

  const { scale, distanceOf, minGap } = found;
  const values = read();
  const skipped = skipsZeros || scale === 'log' ? 0 : NaN;
  const beyond: number[] = [];
  let nearest = stats.median;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!(sign * value > sign * nearest) || value === skipped) continue;
    if (distanceOf(value) >= limit) beyond.push(value);
    else nearest = value;
  }
  const inwards = [...beyond.sort((a, b) => sign * (b - a)), nearest];
  const distances = inwards.slice(0, Math.max(MAX_COUNT, MAX_SHARE * count) + 1).map(distanceOf);
  const far = distances.findLastIndex(
    (distance, at) =>
      at > 0 && distances[at - 1] - distance >= Math.max(minGap, MIN_GAP_SHARE * distances[at - 1]),
  );
  if (far < 0) return null;
  const [value, next] = [inwards[0], inwards[far]];
  const ratios = [distances[0] / distances[far], (value - stats.median) / (next - stats.median)];
  const ratio = Math.max(1, ...ratios.filter(Number.isFinite));
  return { column: name, side, count: far, scale, value, next, ratio, row: values.indexOf(value) };
}
