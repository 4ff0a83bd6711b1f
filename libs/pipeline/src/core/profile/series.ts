import type { Stats } from './analysis.js';
import type { RegimeChange, SensorEvent } from './changes.js';
import type { Course, YearlyCycle } from './course.js';
import type { Forecast, Smoothing, Trend } from './models.js';
import type { CurveFit, Peak } from './shape.js';

/** The models of one series: of a column, or in a long table of the column's rows with one key. */
export interface SeriesModels {
  trend?: Trend | null;
  smoothing?: Smoothing | null;
  forecast?: Forecast | null;
  /** Why a series over time has no forecast, such as "fewer than 8 times". */
  notForecast?: string;
  yearlyCycle?: YearlyCycle;
  /** Null if the level hardly moves. */
  course?: Course | null;
  changes?: RegimeChange[];
  /** The largest of each kind; `eventCount` counts all. */
  events?: SensorEvent[];
  eventCount?: number;
  /** Only over a numeric axis. */
  curve?: CurveFit | null;
  /** The most prominent; `peakCount` counts all. */
  peaks?: Peak[];
  peakCount?: number;
}

export interface KeyedSeries extends SeriesModels {
  /** Its value in each of the columns of `structure.series`. */
  key: string[];
  /** The values that are present and have a place on the axis. */
  count: number;
  stats: Stats;
}
