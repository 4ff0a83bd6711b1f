// What happened in a series. `row` counts data rows from 0, and `x` is that row's position on the axis.

export interface RegimeChange {
  /** The first row of the new regime. */
  row: number;
  x: number;
  kind: 'level' | 'slope' | 'spread';
  /** The level, the slope per unit of x, or the standard deviation, on either side. */
  before: number;
  after: number;
  /** How large the change is, in standard deviations of the noise. */
  size: number;
}

/** A `cycle` is a season of any other length. */
export type SeasonName = 'day' | 'week' | 'year' | 'cycle';

export interface SensorEvent {
  kind: 'unusual' | 'spike' | 'stuck' | 'clipped' | 'dropout';
  /** The first row concerned. */
  row: number;
  /** How many rows are concerned. Those of `clipped` and `dropout` need not be adjacent. */
  rows: number;
  x: number;
  /** The position of the last row concerned. */
  endX: number;
  /** The mean of an unusual stretch, the spike's value, or the value that is repeated. */
  value: number;
  /** What the series would usually be there. Absent for `stuck` and `clipped`, and in older results. */
  usual?: number;
  /**
   * How many times as far it departs from `usual` as the series does by routine. Only for `unusual`,
   * and for a spike that is also unusual.
   */
  size?: number;
  /** Of an unusual stretch: the season that matters most for `usual`, if there is one. */
  season?: SeasonName;
}
