// The course of a series: where its level began, turned and ended.
import type { Course, Point } from '../../core/profile/course.js';
import { rangeOf, varianceOf } from '../arrays/reductions.js';
import type { Series } from '../series/series.js';
import { levelOf, type Level } from './level.js';

/** Fewer values go one way by chance too often. */
const MIN_VALUES = 8;
/** Four values go one way by chance once in twelve times, and three once in three. */
const MIN_SHORT_VALUES = 4;
/** With noise of this share of the range, each turn that a reader would name is reported. */
const PLAIN_NOISE = 0.08;
/** A level with less of the variance does not stand out in a chart. */
const MIN_EXPLAINED = 0.35;
/** Under a strong season a level has little of the variance, yet shows once it moves by this many sd. */
const MIN_SEASONAL_RANGE = 0.5;
/** The levels of pure noise span three or four times their standard deviation. */
const MIN_RANGE_IN_NOISE = 6;
/** The level of pure noise has about the variance of that noise, and in a short series up to thrice it. */
const MIN_VARIANCE_IN_NOISE = 3;
/** A turn lies between moves of this share of the range, which a reader of the chart would name. */
const MIN_MOVE = 0.3;
/** A smaller setback is still news if it is this share of the range, and far above the noise. */
const MIN_SETBACK = 0.2;
/** A course bends if it lies this share of its rise away from the straight line. */
const MIN_BEND = 0.25;
/** Bounds the size of the profile. A series with more turns has a cycle, or is noise. */
const MAX_TURNS = 40;

/** The indexes of the first value, of the extremes between moves of at least `move`, and of the last. */
function turnsOf(y: Float64Array, move: number): number[] {
  const turns = [0];
  let [high, low, direction] = [0, 0, 0];
  for (let i = 1; i < y.length; i++) {
    if (y[i] > y[high]) high = i;
    if (y[i] < y[low]) low = i;
    const way = direction >= 0 && y[high] - y[i] >= move ? -1 : 0;
    const turned = way || (direction <= 0 && y[i] - y[low] >= move ? 1 : 0);
    if (!turned) continue;
    if (direction !== 0) turns.push(turned < 0 ? high : low);
    [high, low, direction] = [i, i, turned];
  }
  return [...turns, y.length - 1];
}

function pointAt({ x, y }: Level, index: number): Point {
  return { x: x[index], y: y[index] };
}

function setbackOf(level: Level): Course['setback'] {
  const { x, y, range, noise } = level;
  const sign = Math.sign(y[y.length - 1] - y[0]);
  // In a growing price, the fall that matters is the largest share, not the largest amount.
  const isGrowth = sign > 0 && y.every((value) => value > 0);
  const lossOf = (a: number, b: number): number => (sign * (y[a] - y[b])) / (isGrowth ? y[a] : 1);
  const least = Math.max(MIN_SETBACK * range, MIN_RANGE_IN_NOISE * noise);
  let [best, from, to] = [0, 0, 0];
  for (let i = 1; i < y.length; i++) {
    if (lossOf(best, i) <= 0) best = i;
    else if (Math.abs(y[best] - y[i]) >= least && lossOf(best, i) > lossOf(from, to))
      [from, to] = [best, i];
  }
  if (to === 0) return undefined;
  const back = y.findIndex((value, i) => i > to && sign * (value - y[from]) >= 0);
  return { from: pointAt(level, from), to: pointAt(level, to), backAt: back < 0 ? null : x[back] };
}

/** The point farthest from the line between the ends. */
function bendOf(level: Level): Point | undefined {
  const { x, y } = level;
  const last = y.length - 1;
  const distances = y.map((value, i) =>
    Math.abs((value - y[0]) / (y[last] - y[0]) - (x[i] - x[0]) / (x[last] - x[0])),
  );
  const farthest = Math.max(...distances);
  const isBent = farthest >= MIN_BEND && farthest < Infinity;
  return isBent ? pointAt(level, distances.indexOf(farthest)) : undefined;
}

/** A few values have a course only if each goes further the same way. */
function shortCourseOf({ x, y }: Series): Course | null {
  const ends = [0, y.length - 1].map((at) => ({ x: x[at], y: y[at] }));
  const sign = Math.sign(ends[1].y - ends[0].y);
  const isOneWay = y.every((value, i) => i === 0 || sign * (value - y[i - 1]) > 0);
  if (y.length < MIN_SHORT_VALUES || !isOneWay) return null;
  const [low, high] = sign > 0 ? ends : ends.toReversed();
  return { window: 0, turns: ends, extremes: [low, high], explained: 1 };
}

/** Null if the level hardly moves. `season` is the length of the longest one, or 0. */
export function courseOf(series: Series, variance: number, season: number): Course | null {
  const { x } = series;
  const span = x[x.length - 1] - x[0];
  if (x.length < MIN_VALUES) return shortCourseOf(series);
  if (!(span > 0 && span < Infinity) || span < 2 * season) return null;
  const measured = levelOf(series, season);
  // The running mean of equal values differs by its rounding errors.
  if (measured.range < 1e-12 * Math.abs(measured.y[0])) return null;
  const own = varianceOf(measured.y);
  const explained = Math.min(1, own / variance);
  // Means over whole seasons are few and may differ sharply, but noise cannot give them so much of the variance.
  const isPlain = explained >= MIN_EXPLAINED && season >= (MIN_VALUES * span) / x.length;
  const level = isPlain
    ? { ...measured, noise: Math.min(measured.noise, PLAIN_NOISE * measured.range) }
    : measured;
  const { range, noise, window } = level;
  if (own < MIN_VARIANCE_IN_NOISE * noise ** 2) return null;
  const showsUnderSeason = season > 0 && range >= MIN_SEASONAL_RANGE * Math.sqrt(variance);
  const shows = explained >= MIN_EXPLAINED || showsUnderSeason;
  if (!shows || !(range > 0 && range < Infinity) || range < MIN_RANGE_IN_NOISE * noise) return null;
  const move = Math.max(MIN_MOVE * range, (MIN_RANGE_IN_NOISE / 2) * noise || 0);
  const turns = turnsOf(level.y, move).map((index) => pointAt(level, index));
  if (turns.length > MAX_TURNS) return null;
  const bend = turns.length === 2 ? bendOf(level) : undefined;
  const [low, high] = rangeOf(level.y).map((value) => pointAt(level, level.y.indexOf(value)));
  return { window, turns, extremes: [low, high], explained, bend, setback: setbackOf(level) };
}
