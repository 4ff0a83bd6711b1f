// Converts between Unix times and what a zone's clocks show, both in seconds since 1970.
import { DAY, HOUR } from '../../core/text/times.js';
import { zoneOffsetIn } from '../../core/text/zone-offset.js';

export interface WallClock {
  shownAt(instant: number): number;
  instantOf(shown: number): number;
}

export function wallClockIn(timezone = 'UTC'): WallClock {
  if (timezone === 'UTC') return { shownAt: (instant) => instant, instantOf: (shown) => shown };
  const offsetIn = zoneOffsetIn(timezone);
  const known = new Map<number, number>();
  const lookUp = (instant: number): number => {
    if (!known.has(instant)) known.set(instant, offsetIn(instant) || 0);
    return known.get(instant) as number;
  };
  // A look-up is slow, so only a day on which the clocks change is looked at more closely.
  const offsetAt = (instant: number): number => {
    const day = Math.floor(instant / DAY) * DAY;
    if (lookUp(day) === lookUp(day + DAY)) return lookUp(day);
    return lookUp(instant - ((instant - day) % (HOUR / 4)));
  };
  return {
    shownAt: (instant) => instant + offsetAt(instant),
    instantOf: (shown) => shown - offsetAt(shown - offsetAt(shown)),
  };
}
