// A figure is one number of each delivery, such as a column's mean. Five methods forecast it: a moving level, the last
// value, the last value plus the usual step, and the level of each of the delivery's two calendar groups. Each keeps
// its mean squared error, and the one with the narrowest prediction interval gives the band. No past values are kept.
import type { Band } from '../feed.js';
import { studentLimit } from '../quantiles.js';
import type { Place } from './calendar.js';

/** With fewer errors the interval is too wide to say anything. The first band is thus the sixth delivery's. */
const MIN_ERRORS = 4;
/** Errors are averaged over about this many deliveries, so the band follows a season that is more variable. */
const ERROR_MEMORY = 30;
const LEVEL_MEMORY = 6;
/** A group comes round seldom, so its level must move quickly. */
const GROUP_MEMORY = 2;
/** For this many deliveries after an acceptance the former level is normal too: the change may have been a one-off. */
const TRANSITION_DELIVERIES = 14;

export interface Figure {
  count: number;
  level: number;
  last: number;
  step: number;
  groups: Partial<Record<string, number>>;
  /** For each method. */
  errors: [count: number, meanSquare: number][];
  transition?: { levels: number[]; left: number };
}

export interface Tolerance {
  /** How rare a sound value outside the band should be, as a normal deviate. */
  z: number;
  /** The band reaches at least this far to each side. */
  minReach: number;
}

export const isWithin = (value: number, band: Band | undefined): boolean =>
  !band || (value >= band[0] && value <= band[1]);

function forecastsOf({ level, last, step, groups }: Figure, place: Place): (number | undefined)[] {
  return [level, last, last + step, groups[place.groups[0]], groups[place.groups[1]]];
}

/** Where `value` was expected. The value only chooses among the levels of a transition. */
export function bandOf(
  figure: Figure | undefined,
  value: number,
  place: Place,
  { z, minReach }: Tolerance,
): Band | undefined {
  if (!figure) return undefined;
  const forecasts = forecastsOf(figure, place);
  const ofGroup = forecasts.at(-1);
  if (place.isNewKindOfDay && ofGroup === undefined) return undefined;

  let [centre, reach] = [NaN, Infinity];
  for (const [method, [count, meanSquare]] of figure.errors.entries()) {
    const forecast = forecasts[method];
    if (forecast === undefined || count < MIN_ERRORS) continue;
    const itsReach = studentLimit(z, count) * Math.sqrt(meanSquare);
    if (itsReach < reach) [centre, reach] = [forecast, itsReach];
  }
  if (reach === Infinity) return undefined;
  reach = Math.max(reach, minReach);

  // A method can be best on average and still miss a rare, regular step, such as the start of each weekend.
  const band: Band = [
    Math.min(centre, ofGroup ?? centre) - reach,
    Math.max(centre, ofGroup ?? centre) + reach,
  ];
  if (!figure.transition || isWithin(value, band)) return band;
  const level = figure.transition.levels.find((each) => Math.abs(value - each) <= reach);
  return level === undefined ? band : [level - reach, level + reach];
}

const towards = (from: number, to: number, memory: number): number => from + (to - from) / memory;

function movedTo(figure: Figure, value: number, place: Place): Figure {
  const groups = { ...figure.groups };
  for (const group of place.groups) groups[group] = value;
  return { ...figure, level: value, last: value, groups };
}

export function withValue(figure: Figure | undefined, value: number, place: Place): Figure {
  if (!figure) {
    const errors = Array.from({ length: 5 }, (): [number, number] => [0, 0]);
    return movedTo({ count: 1, level: 0, last: 0, step: 0, groups: {}, errors }, value, place);
  }
  if (figure.transition) {
    // A jump between the two levels says nothing about the usual error.
    const { levels, left } = figure.transition;
    const transition = left > 1 ? { levels, left: left - 1 } : undefined;
    return { ...movedTo(figure, value, place), transition };
  }
  const forecasts = forecastsOf(figure, place);
  const errors = figure.errors.map(([count, meanSquare], method): [number, number] => {
    const forecast = forecasts[method];
    if (forecast === undefined) return [count, meanSquare];
    const memory = Math.min(count + 1, ERROR_MEMORY);
    return [memory, +towards(meanSquare, (value - forecast) ** 2, memory).toPrecision(3)];
  });
  const groups = { ...figure.groups };
  for (const group of place.groups)
    groups[group] = towards(groups[group] ?? value, value, GROUP_MEMORY);
  return {
    count: figure.count + 1,
    level: towards(figure.level, value, Math.min(figure.count + 1, LEVEL_MEMORY)),
    last: value,
    step: towards(figure.step, value - figure.last, Math.min(figure.count, LEVEL_MEMORY)),
    groups,
    errors,
  };
}

/** Makes `value` normal at once. `scale` says how much more the figure will vary from now on. */
export function withAccepted(
  figure: Figure | undefined,
  value: number,
  place: Place,
  scale = 1,
): Figure {
  if (!figure) return withValue(figure, value, place);
  return {
    ...movedTo(figure, value, place),
    errors: figure.errors.map(([count, meanSquare]) => [count, meanSquare * scale ** 2]),
    transition: { levels: [value, figure.level], left: TRANSITION_DELIVERIES },
  };
}

/** The figure with its level moved to `level`, and all differences from it `scale` times as large. */
export function rescaled(figure: Figure, level: number, scale: number): Figure {
  const moved = (value = 0): number => level + scale * (value - figure.level);
  const groups = Object.entries(figure.groups).map(
    ([group, value]) => [group, moved(value)] as const,
  );
  return {
    count: figure.count,
    level,
    last: moved(figure.last),
    step: scale * figure.step,
    groups: Object.fromEntries(groups),
    errors: figure.errors.map(([count, meanSquare]) => [count, meanSquare * scale ** 2]),
  };
}
