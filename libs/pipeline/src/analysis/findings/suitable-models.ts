// The profile as the rules are to see it: without the models that do not suit its kind of table.
import { designColumnsOf } from '../../core/profile/experiment.js';
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { SeriesModels } from '../../core/profile/series.js';
import { areDatedRecords } from '../records/holds-records.js';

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

/** A course down the rows, or that of one subject or group, only reflects the factors. */
const NO_COURSE: Partial<ColumnProfile> = {
  series: [],
  trend: undefined,
  course: undefined,
  meanCourse: undefined,
  curve: undefined,
  peaks: undefined,
  changes: undefined,
  events: undefined,
  cycle: undefined,
  ranking: undefined,
};

function withoutGaps(profile: Profile): Profile {
  const { structure } = profile;
  return { ...profile, structure: structure && { ...structure, gaps: [], gapCount: 0 } };
}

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

/**
 * Keeps the other rules from repeating an experiment with a worse test:
 * its factors are no measures to correlate, and its responses are not grouped by them one at a time.
 */
function besideExperiment(profile: Profile): Profile {
  const { experiment, structure } = profile;
  if (!experiment) return profile;
  const design = designColumnsOf(experiment);
  const isOneCurve = structure?.axis.kind === 'number' && structure.series.length === 0;
  const columns = profile.columns.map((column): ColumnProfile => {
    if (design.includes(column.name) && column.purpose === 'measure')
      return { ...column, purpose: 'category' };
    const isResponse = experiment.responses.some(({ name }) => name === column.name);
    return { ...column, ...(isResponse && { groupings: [] }), ...(!isOneCurve && NO_COURSE) };
  });
  // Uneven steps between the levels of a factor were chosen, and are no gaps.
  return withoutGaps({ ...profile, columns });
}

export function withSuitableModels(profile: Profile): Profile {
  const { columns } = profile;
  return areDatedRecords(profile)
    ? withoutGaps({ ...profile, columns: columns.map((column) => ({ ...column, ...NO_SEQUENCE })) })
    : besideExperiment({ ...profile, columns: columns.map(withoutRipples).map(withoutOwnCurves) });
}
