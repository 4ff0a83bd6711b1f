// The profile as the rules are to see it: without the models that do not suit its kind of table.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { SeriesModels } from '../../core/profile/series.js';
import { areDatedRecords } from '../records/holds-records.js';
import { besideExperiment } from './experiments.js';

/** A peak that rises by less than this share of the range is a ripple on the course. */
const MIN_PEAK_SHARE = 0.15;

/** From one record to the next, only a slow drift means anything. */
const NO_SEQUENCE: SeriesModels = {
  forecast: undefined,
  yearlyCycle: undefined,
  cycle: undefined,
  changes: undefined,
  events: undefined,
};

function withoutRipples(column: ColumnProfile): ColumnProfile {
  const { min = 0, max = 0 } = column.stats ?? {};
  const stands = column.peaks?.some(({ prominence }) => prominence >= MIN_PEAK_SHARE * (max - min));
  return stands === false ? { ...column, peaks: [] } : column;
}

/** Beside the course of their mean, the formula of one of many series is a detail. */
function withoutOwnCurves(column: ColumnProfile): ColumnProfile {
  if (!column.meanCourse) return column;
  return { ...column, series: column.series?.map((series) => ({ ...series, curve: undefined })) };
}

export function worthTelling(profile: Profile): Profile {
  const { structure } = profile;
  if (!structure || !areDatedRecords(profile))
    return besideExperiment({
      ...profile,
      columns: profile.columns.map(withoutRipples).map(withoutOwnCurves),
    });
  return {
    ...profile,
    structure: { ...structure, gaps: [], gapCount: 0 },
    columns: profile.columns.map((column) => ({ ...column, ...NO_SEQUENCE })),
  };
}
