// What a table is about: what its rows follow, which series it holds, and what each column is for.
// Every `row` counts data rows from 0, in the order of the file.

/** What a column gives to an axis. `digits` is a time such as 20240301; the last four are Unix times. */
export type AxisPart =
  | 'number'
  | 'instant'
  | 'clock'
  | 'digits'
  | 'year'
  | 'quarter'
  | 'month'
  | 'week'
  | 'day'
  | 'dayOfYear'
  | 'hour'
  | 'minute'
  | 'second'
  | 'seconds'
  | 'milliseconds'
  | 'microseconds'
  | 'nanoseconds';

export interface Axis {
  kind: 'time' | 'number' | 'row';
  /** The columns that make it; none for `row`. */
  columns: string[];
  /** Each of `columns` is named for a time, and each row is a series. */
  across?: true;
  /** Of such an axis of numbers: the word before each, such as `week`. */
  name?: string;
  /** What each of `columns` gives to it. */
  parts?: AxisPart[];
  /** Times are Unix seconds. `start` is never above `end`. Both are left out under `--redact`. */
  start: number;
  end: number;
  /** The usual distance between two rows of a series; null if it is irregular. A month counts as 2,629,746 s. */
  step: number | null;
}

/** A hole in the axis. */
export interface Gap {
  /** The first row after it. */
  row: number;
  /** The positions on either side. */
  from: number;
  to: number;
  /** In a long table, the series that has it. */
  key?: string[];
}

/** Holes in the axis that are no gaps. */
export interface Sampling {
  /** The rows are working days, and this many holes are taken for holidays. */
  holidays?: number;
  /** A stretch with a longer step than the rest. */
  slower?: { from: number; to: number; step: number };
}

export interface Structure {
  axis: Axis;
  /** The columns that tell the series of a long table apart. */
  series: string[];
  /** The first ones; `gapCount` counts all. */
  gaps: Gap[];
  gapCount: number;
  sampling?: Sampling;
  /** Columns beside the axis that count time or steps, or hold a fixed place. */
  clocks?: string[];
  /** 1 unless the table is in long form. */
  seriesCount: number;
  /** The rows are records, such as members or orders, whose sequence means nothing. */
  isUnordered?: boolean;
  /** What the table is, such as "Hourly readings of 3 stations, March to June 2025." */
  description: string;
  /** What was left out to bound the work, in sentences. */
  notes: string[];
}

export type Purpose = 'axis' | 'measure' | 'category' | 'identifier' | 'text' | 'constant';
