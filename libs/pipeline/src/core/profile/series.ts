import type { Stats } from './analysis.js';
import type { RegimeChange, SensorEvent } from './changes.js';
import type { CalendarSeason, Course, Cycle, Point, SeasonPeaks, YearlyCycle } from './course.js';
import type { Forecast, Points, SkippedModel, Smoothing, Trend } from './models.js';
import type { CurveFit, Peak } from './shape.js';

/** So many series are subjects, places or runs of one sort, and their mean says more than any one of them. */
export const MANY_SERIES = 10;

/** The models of one series: of a column, or in a long table of the column's rows with one key. */
export interface SeriesModels {
  trend?: Trend | null;
  smoothing?: Smoothing | null;
  forecast?: Forecast | null;
  /** Why a series over time has no forecast, such as "fewer than 8 times". */
  notForecast?: string;
  /** What was left out beyond `--max-modelled`. A column also lists what any of its series lacks. */
  skipped?: SkippedModel[];
  yearlyCycle?: YearlyCycle;
  /** Only where no season was found. */
  cycle?: Cycle;
  seasonPeaks?: Partial<Record<CalendarSeason, SeasonPeaks>>;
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

/** A row of a table whose time runs across its columns. */
export interface AcrossSeries extends KeyedSeries {
  /** Counting from 0. */
  row: number;
  last: Point;
  /** Only of the first few, for drawing. */
  values?: Points;
}

export interface Across {
  /** What the cells measure, as far as the table says. */
  name: string;
  meanCourse?: Course | null;
  /** Totals, and then those that end highest. */
  series: AcrossSeries[];
}
