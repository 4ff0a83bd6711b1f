// profile.json: the table as read, with what each later stage found.
import type { ColumnAnalysis } from './analysis.js';
import type { Course } from './course.js';
import type { Drift } from './drift.js';
import type { Experiment } from './experiment.js';
import type { ColumnModels, TableModels } from './models.js';
import type { Characters, ColumnQuality, TableQuality } from './quality.js';
import type { Finding } from './findings.js';
import type { Ranking, RecordModels } from './records.js';
import type { Across, KeyedSeries, SeriesModels } from './series.js';
import type { CircularStats } from './shape.js';
import type { Purpose, Structure } from './structure.js';
import type { Table, TableColumn } from './table.js';

export interface ColumnProfile extends TableColumn, ColumnAnalysis, ColumnModels, SeriesModels {
  purpose?: Purpose;
  /** Of a column of angles, whose arithmetic mean means nothing. */
  circular?: CircularStats;
  /** Of a measure in a long table, in order of first appearance. */
  series?: KeyedSeries[];
  /** The course of the mean of all series, if they are many. */
  meanCourse?: Course | null;
  /** In a table of many series, those with the highest means and that with the lowest. */
  ranking?: Omit<Ranking, 'column'>;
  /** The key of the longest series, whose trend, smoothing and forecast the column repeats. */
  mainSeries?: string[];
  quality?: ColumnQuality;
}

export interface Profile extends Table, TableModels, RecordModels {
  structure?: Structure;
  /** The series of a table whose time runs across its columns. Left out of a redacted profile. */
  across?: Across;
  /** The most important first. */
  findings?: Finding[];
  /** Only of a table that is laid out as a designed experiment. */
  experiment?: Experiment;
  quality?: TableQuality;
  /** Non-ASCII and control characters in the names and in the values of all text columns. */
  characters?: Characters;
  /** Cell text has been replaced by stand-ins, which mean nothing in another profile. */
  redacted?: true;
  /** Only from the service, and only if there was an earlier delivery. */
  drift?: Drift;
  /** What each of the user's analyzers returned, by its name. Left out of a redacted profile. */
  custom?: Record<string, unknown>;
  columns: ColumnProfile[];
}

/** In a redacted profile, for a unit that is a word of the cells, as in `3 crates`. */
export const WITHHELD_UNIT = '…';
