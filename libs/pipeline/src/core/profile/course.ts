// Where a series went, as plain facts that need no test.

export interface Point {
  x: number;
  y: number;
}

/** The level of a series, without its seasons and its noise. */
export interface Course {
  /** Each level is a mean over this length of the axis; 0 if it is a single value. */
  window: number;
  /** The start, each high and low between large moves, and the end. */
  turns: Point[];
  /** The lowest and the highest level. */
  extremes: [low: Point, high: Point];
  /** The share of the series' variance that the level has. */
  explained: number;
  /** Of a course without turns, where it speeds up or slows down most, if it does. */
  bend?: Point;
  /** The largest move against the overall direction, and where it was made up for, if it was. */
  setback?: { from: Point; to: Point; backAt: number | null };
}

export type CalendarSeason = 'day' | 'week' | 'year';

/** Hours from 0, weekdays from 0 for Sunday, or months from 0 for January, in the table's zone. */
export interface SeasonPeaks {
  high: number;
  low: number;
}

/** A cycle that follows no calendar. */
export interface Cycle {
  /** On the axis. */
  length: number;
  /** From 0 to 1: its share of the variance around a straight line. */
  strength: number;
  /** The height of a sine wave with that variance. */
  peakToTrough: number;
}

/** A cycle of one year that the forecast does not follow, as in hourly data. */
export interface YearlyCycle {
  /** From 0 to 1: its share of the series' variance. */
  strength: number;
  /** From the mean of its highest month to that of its lowest. */
  peakToTrough: number;
}
