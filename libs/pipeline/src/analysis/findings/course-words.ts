// The course of one series in words: what it did, with figures and dates, and no claim about why.
import type { Course, Point } from '../../core/profile/course.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { digitsFor, formatCount, formatShare } from '../../core/text/numbers.js';
import { DAY, YEAR } from '../../core/text/times.js';
import { amountIn, valueIn, type AxisPhrases } from './phrases.js';

/** A series that ends this share of its range from where it began has risen or fallen. */
const MIN_NET_SHARE = 0.4;
/** With more turns than this, counting the ends, a series swings. */
const MAX_LISTED_TURNS = 4;
/** A date in the course of a series is no more exact than about this share of the axis. */
const RESOLUTION = 1 / 200;
/** "Most of it" is this share of the move at least. */
const MOST = 0.6;

export function rangeOfCourse({ extremes: [low, high] }: Course): number {
  return high.y - low.y;
}

/** 1 if the series rose overall, -1 if it fell, and 0 if it ended about where it began. */
export function directionOfCourse(course: Course): number {
  const net = course.turns[course.turns.length - 1].y - course.turns[0].y;
  return Math.abs(net) >= MIN_NET_SHARE * rangeOfCourse(course) ? Math.sign(net) : 0;
}

export class CourseWords {
  private readonly start: Point;
  private readonly end: Point;

  constructor(
    private readonly course: Course,
    private readonly column: ColumnProfile,
    private readonly phrases: AxisPhrases,
  ) {
    [this.start, this.end] = [course.turns[0], course.turns[course.turns.length - 1]];
  }

  /** What follows the name of the series, up to the last full stop. */
  describe(): string {
    const { turns, setback, window } = this.course;
    const means = window > 0 ? ` (means over ${this.length(window)})` : '';
    const hasDirection = directionOfCourse(this.course) !== 0;
    const isMadeUp = setback?.backAt && (turns.length !== 3 || hasDirection);
    if (turns.length === 2 && !isMadeUp) return `${this.overall()}${means}${this.bend()}.`;
    // A move against the direction that is larger than the whole move is no setback.
    const isLesser =
      setback && Math.abs(setback.to.y - setback.from.y) < Math.abs(this.end.y - this.start.y);
    if (hasDirection && setback && (isMadeUp || (isLesser && turns.length > MAX_LISTED_TURNS)))
      return `${this.overall()}${means}. On the way it ${this.setback(setback)}.`;
    return `${turns.length > MAX_LISTED_TURNS ? this.swings() : this.moves()}${means}.`;
  }

  private at({ x }: Pick<Point, 'x'>): string {
    const { start, end } = this.phrases.axis;
    const position = this.phrases.at(x, Math.max(this.course.window, RESOLUTION * (end - start)));
    // Within one day, the date is the table's own.
    const isOneDay = Math.floor(start / DAY) === Math.floor(end / DAY);
    return isOneDay ? position.replace(/^on .* at /, 'at ') : position;
  }

  /** A season of 365 days or of 52 weeks is a year. */
  private length(window: number): string {
    const isYears = this.phrases.axis.kind === 'time' && window > 0.99 * YEAR;
    return this.phrases.distance(isYears ? Math.round(window / YEAR) * YEAR : window);
  }

  /** A position without its preposition. */
  private place(point: Pick<Point, 'x'>): string {
    return this.at(point).replace(/^\w+ /, '');
  }

  private value({ y }: Point): string {
    const range = rangeOfCourse(this.course);
    // A running mean of zeros keeps the rounding errors of earlier values.
    const level = Math.abs(y) < 1e-9 * range ? 0 : y;
    return valueIn(this.column, Number(level.toPrecision(digitsFor(level, range, 3))));
  }

  private point(point: Point): string {
    return `${this.value(point)} ${this.at(point)}`;
  }

  private verb(from: Point, to: Point): string {
    return to.y > from.y ? 'rose' : 'fell';
  }

  private overall(end = this.end): string {
    return `${this.verb(this.start, end)} from about ${this.point(this.start)} to ${this.point(end)}`;
  }

  private bend(): string {
    const { start, end } = this;
    const { bend } = this.course;
    if (!bend) return '';
    const slopeOf = (a: Point, b: Point): number => (b.y - a.y) / (b.x - a.x);
    const isLate = Math.abs(slopeOf(bend, end)) > Math.abs(slopeOf(start, bend));
    const [from, to] = isLate ? [bend, end] : [start, bend];
    const side = `${isLate ? 'after' : 'before'} ${this.place(bend)}`;
    const part = (to.y - from.y) / (end.y - start.y) >= MOST ? 'most of it' : 'fastest';
    return `, ${part} ${side}, by about ${this.phrases.rate(this.column, slopeOf(from, to))}`;
  }

  private setback({ from, to, backAt }: NonNullable<Course['setback']>): string {
    const { stats, unit } = this.column;
    // A share of a temperature or of a percentage would mislead.
    const hasShares = (stats?.min ?? 0) > 0 && !/[°%]/.test(unit ?? '') && to.y < from.y;
    const size = hasShares
      ? formatShare(1 - to.y / from.y)
      : `by ${amountIn(this.column, to.y - from.y)}`;
    const back = backAt === null ? '' : `, and was back by ${this.place({ x: backAt })}`;
    return `${this.verb(from, to)} ${size} from ${this.place(from)} to ${this.place(to)}${back}`;
  }

  private moves(): string {
    const [, first, ...later] = this.course.turns;
    const moves = later.map(
      (turn, at) => `${this.verb(later[at - 1] ?? first, turn)} to ${this.point(turn)}`,
    );
    return `${this.overall(first)}, then ${moves.join(', and ')}`;
  }

  private swings(): string {
    const { turns } = this.course;
    const [low, high] = this.course.extremes;
    const highs = turns.filter(({ y }, at) => y > turns[at - 1]?.y && y > turns[at + 1]?.y).length;
    const count = highs > 2 ? `, with ${formatCount(highs)} highs,` : '';
    return `went up and down${count} between a low of about ${this.point(low)} and a high of ${this.point(high)}, and ended at ${this.value(this.end)}`;
  }
}
