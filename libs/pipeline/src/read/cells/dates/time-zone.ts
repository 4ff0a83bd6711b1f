import { zoneOffsetIn } from '../../../core/text/zone-offset.js';
import { DAY } from './calendar.js';

/** The offsets in force around one day, and the Unix time at which the second takes over. */
interface Transition {
  before: number;
  after: number;
  at: number;
}

/** Converts local time to Unix time. Zone look-ups are slow, so offsets are cached for each day. */
export class TimeZone {
  /** If the time last converted occurs twice (the clocks go back), the seconds between; else 0. */
  repeatsAfter = 0;
  private readonly lookUp: ((time: number) => number) | undefined;
  private readonly offsets = new Map<number, number>();
  private readonly transitions = new Map<number, Transition>();

  constructor(name: string) {
    if (name !== 'UTC') this.lookUp = zoneOffsetIn(name);
  }

  /** The first moment at which the clocks show this time; NaN if they skip it. */
  toUnix(wall: number): number {
    if (!this.lookUp) return wall;
    const { before, after, at } = this.transitionAround(Math.floor(wall / DAY));
    const early = wall - before < at;
    const late = wall - after >= at;
    this.repeatsAfter = early && late ? before - after : 0;
    return early ? wall - before : late ? wall - after : NaN;
  }

  private offsetAt(time: number): number {
    const offset = this.offsets.get(time) ?? Math.round(this.lookUp?.(time) ?? 0);
    this.offsets.set(time, offset);
    return offset;
  }

  private transitionAround(day: number): Transition {
    const known = this.transitions.get(day);
    if (known) return known;
    let [from, at] = [(day - 1) * DAY, (day + 2) * DAY];
    const [before, after] = [this.offsetAt(from), this.offsetAt(at)];
    while (before !== after && at - from > 1) {
      const middle = Math.floor((from + at) / 2);
      if (this.offsetAt(middle) === before) from = middle;
      else at = middle;
    }
    const transition = { before, after, at };
    this.transitions.set(day, transition);
    return transition;
  }
}
