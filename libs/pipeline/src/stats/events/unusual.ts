// Unusual stretches: episodes in which a series leaves its usual course, and then returns to it.
import type { SeasonName } from '../../core/profile/changes.js';
import { selectMedian, scatterOf } from '../arrays/median.js';
import { meanOf } from '../arrays/reductions.js';
import type { Baseline } from '../baseline/baseline.js';
import { LEVEL_REACH } from '../baseline/level.js';
import { partialBinsOf } from '../baseline/partial-bins.js';
import { restsAtFloor } from '../baseline/resting.js';
import { bestStretch, EDGE_SHARE, spanOf, type Span } from './episode-span.js';
import { extremesOf, type Extreme } from './extremes.js';

/** Fewer values do not show how far the series departs by routine. */
const MIN_BINS = 40;
/** Lognormal noise reaches this many times its routine extreme in about one series of thirty. */
const CLEAR_RATIO = 3;
/** Simulated rain, whose showers reach that ratio often, has this tail ratio once in a hundred. */
const CLEAR_TAIL_RATIO = 12;
/** More episodes would be a habit of the series. */
const MAX_EPISODES = 5;
/** After the first three, an episode under half the size of the first is no news beside them. */
const MAX_EPISODES_OF_ANY_SIZE = 3;
const MIN_SHARE_OF_FIRST = 0.5;
/** Stretches closer than this share of the series look like one in a chart. */
const SAME_EPISODE_SHARE = 0.005;
/** Before and after an episode, the series is nearer to its course than to the episode. */
const MIN_RETURN_SHARE = 0.5;
/** Beside values that scatter by half of the departure, nothing stands out. */
const MAX_SCATTER_SHARE = 0.5;

export interface Episode extends Span {
  /** The means over the episode of the values and of the usual course. */
  value: number;
  usual: number;
  /** How many times as far it departs as the series does by routine. */
  size: number;
  season?: SeasonName;
}

/** False beside a step, and at the end of a steep trend, where the level lags behind the series. */
function standsApart(
  { bins, seasonal }: Baseline,
  { start, end }: Span,
  departure: number,
): boolean {
  const { length } = seasonal;
  const adjusted = (from: number, to: number): Float64Array =>
    bins.y.slice(from, to).map((value, i) => value - seasonal[from + i]);
  const differs = (inside: number, outside: number): boolean =>
    (inside - outside) / departure >= MIN_RETURN_SHARE;
  const reach = Math.max(2 * (end - start), Math.ceil((LEVEL_REACH * length) / 2));
  const sides = [adjusted(Math.max(0, start - reach), start), adjusted(end, end + reach)];
  // With only one side to compare, it must end or begin with a jump from steady values.
  if (start === 0 || end === length) {
    if (scatterOf(sides[start === 0 ? 1 : 0]) > MAX_SCATTER_SHARE * Math.abs(departure))
      return false;
    const edge = start === 0 ? end : start;
    const [before, after] = adjusted(edge - 1, edge + 1);
    return start === 0 ? differs(before, after) : differs(after, before);
  }
  const inside = meanOf(adjusted(start, end));
  return sides.every((side) => differs(inside, selectMedian(side)));
}

/** The shortest season that is longer than the episode. The time of the week includes that of the day. */
function seasonOf({ bins, seasons }: Baseline, { start, end }: Span): SeasonName | undefined {
  const duration = bins.x[end - 1] - bins.x[start] + bins.width;
  const longer = seasons.filter(({ length }) => length > duration).map(({ name }) => name);
  return longer.includes('week') ? 'week' : longer.at(0);
}

/** Turns a span of bins into one of values, to the row where the usual value of a row is known. */
function episodeOf(y: Float64Array, baseline: Baseline, span: Span, size: number): Episode {
  const { bins, seasonal, level } = baseline;
  const { starts } = bins;
  const meanIn = (values: Float64Array): number => meanOf(values.subarray(span.start, span.end));
  const [value, usual] = [meanIn(bins.y), meanIn(level) + meanIn(seasonal)];
  const rowsOf = (bin: number): Span => {
    const all = { start: starts[bin], end: starts[bin + 1] };
    if (!bins.resolvesRows) return all;
    const expected = level[bin] + seasonal[bin];
    return bestStretch(all, (i) => (y[i] - expected) / (value - usual) - EDGE_SHARE);
  };
  const [start, end] = [rowsOf(span.start).start, rowsOf(span.end - 1).end];
  const season = seasonOf(baseline, span);
  const mean = meanOf(y.subarray(start, end));
  return { start, end, value: mean, usual, size, ...(season && { season }) };
}

function isNear(episode: Span, { start, end }: Span, length: number): boolean {
  const gap = Math.max(SAME_EPISODE_SHARE * length, episode.end - episode.start);
  return start <= episode.end + gap && end >= episode.start - gap;
}

/** The most unusual first. `resolution` is what the values are rounded to. */
export function unusualIn(
  y: Float64Array,
  getBaseline: () => Baseline,
  resolution: number,
): Episode[] {
  if (y.length < MIN_BINS) return [];
  const baseline = getBaseline();
  const { bins, seasonal, level } = baseline;
  const { length } = bins.y;
  if (length < MIN_BINS) return [];
  const departures = new Float64Array(length);
  for (let i = 0; i < length; i++) departures[i] = bins.y[i] - seasonal[i] - level[i];
  for (const bin of partialBinsOf(bins)) departures[bin] = 0;
  // One value that is off by one unit of rounding is routine in any series.
  const extremes = extremesOf(departures, (resolution * length) / y.length);
  const rests = extremes.length > 0 && restsAtFloor(bins.y);
  const isClear = ({ ratio, tailRatio }: Extreme): boolean =>
    tailRatio >= CLEAR_TAIL_RATIO || (ratio >= CLEAR_RATIO && !rests);

  const found: { span: Span; size: number }[] = [];
  const isNew = (span: Span): boolean => found.every((other) => !isNear(other.span, span, length));
  const consider = (extreme: Extreme): void => {
    const least = found.length < MAX_EPISODES_OF_ANY_SIZE ? 0 : MIN_SHARE_OF_FIRST * found[0].size;
    if (found.length === MAX_EPISODES || extreme.ratio < least || !isNew(extreme)) return;
    const span = spanOf(departures, extreme);
    const departure = meanOf(departures.subarray(span.start, span.end));
    if (isNew(span) && standsApart(baseline, span, departure))
      found.push({ span, size: extreme.ratio });
  };
  extremes.filter(isClear).forEach(consider);
  // Episodes raise the routine extreme for each other, so beside a clear one the lesser count too.
  if (found.length > 0) extremes.filter((extreme) => !isClear(extreme)).forEach(consider);
  return found
    .map(({ span, size }) => episodeOf(y, baseline, span, size))
    .sort((a, b) => b.size - a.size);
}
