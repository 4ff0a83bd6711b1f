// What an analyzer of series is given: one measure in order of the axis, or in a long table the part
// of it that has one key.
import type { FileSettings } from '@csvmill/settings';
import type { Stats } from '../../core/profile/analysis.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { SeriesModels } from '../../core/profile/series.js';
import type { Axis } from '../../core/profile/structure.js';
import type { OrderedSeries } from './series-reader.js';

export interface SeriesContext extends Omit<OrderedSeries, 'key'> {
  /** Of this series' values. */
  stats: Stats;
  axis: Axis;
  /** The rows are records in no order, such as members or orders, so their sequence means nothing. */
  isUnordered: boolean;
  column: ColumnProfile;
  settings: FileSettings;
  /** The zone that the table's times were read in. */
  timezone?: string;
  /** How many points a curve in the profile may have. */
  points: number;
  /** False beyond `--max-modelled`, where a series gets only the models that findings rest on. */
  isFullyModelled: boolean;
  /** The column has a value in every row of the table. */
  isComplete: boolean;
  /** What the analyzers before this one found for the series. */
  found: SeriesModels;
}

export type SeriesAnalyzer = (context: SeriesContext) => SeriesModels;
