// The plain-text analyses of one column. Figures keep every digit, for scripts as well as people.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { describeFit, familyName } from '../wording/model-sentences.js';
import { describeSkipped } from '../wording/skipped-models.js';
import { isLabel } from '../wording/purposes.js';
import { describeDirections } from '../wording/series-sentences.js';
import { formatInstant } from '../../core/text/times.js';
import { seriesTexts } from './series-texts.js';
import { aligned, section, type Cell } from './text-layout.js';

const STORED_UNITS: Partial<Record<ColumnProfile['type'], string>> = {
  datetime: 'seconds since 1970-01-01 00:00 UTC',
  time: 'seconds',
};

function caveatsOf(column: ColumnProfile): string[] {
  if (column.circular) {
    return [
      `These are angles, so the mean and spread above mislead. As directions: ${describeDirections(column.circular)}.`,
    ];
  }
  if (!isLabel(column)) return [];
  const role = column.purpose === 'axis' ? 'place the rows on the axis' : 'are labels';
  return [`These numbers ${role}, so their sum, mean and spread measure nothing.`];
}

export function statsText(column: ColumnProfile): string {
  const { name, type, count, missing, invalid, stats } = column;
  const rows: Cell[][] = [
    ['Type', type],
    ['Unit', STORED_UNITS[type] ?? column.unit ?? 'none'],
    ['Count', count],
    ['Missing', missing],
    ['Invalid', invalid],
  ];
  if (!stats) return section(`Statistics of ${name}`, aligned(rows), 'The column has no values.');
  const point = (value: number): Cell =>
    type === 'datetime' ? `${value} (${formatInstant(value)})` : value;
  rows.push(
    ['Distinct', stats.distinct],
    ['Zeros', stats.zeros],
    ['Negatives', stats.negatives],
    ['Sum', stats.sum],
    ['Mean', point(stats.mean)],
    ['Standard deviation', stats.sd],
    ['Variance', stats.variance],
    ['Skewness', stats.skewness],
    ['Excess kurtosis', stats.kurtosis],
    ['Minimum', point(stats.min)],
    ['1st percentile', point(stats.p1)],
    ['5th percentile', point(stats.p5)],
    ['Lower quartile', point(stats.q1)],
    ['Median', point(stats.median)],
    ['Upper quartile', point(stats.q3)],
    ['95th percentile', point(stats.p95)],
    ['99th percentile', point(stats.p99)],
    ['Maximum', point(stats.max)],
    ['Interquartile range', stats.iqr],
    ['Median absolute deviation', stats.mad],
    ['Lag-1 autocorrelation', stats.lag1],
    ['Outliers', stats.outliers.count],
  );
  return section(`Statistics of ${name}`, aligned(rows), ...caveatsOf(column));
}

export function normalityText({ name, count, normality }: ColumnProfile): string {
  const title = `Normality of ${name}`;
  if (!normality) return section(title, 'Not tested: the test needs 8 values that vary.');
  const figures = aligned([
    ['Count', count],
    ['Anderson-Darling A^2', normality.andersonDarling],
    ['p', normality.p],
  ]);
  return section(title, figures, normality.verdict);
}

/** A bin a line: lower edge, upper edge, count. */
export function histogramText({ histogram }: ColumnProfile): string {
  if (!histogram) return '';
  const edges = histogram.edges.map(String);
  return histogram.counts.map((count, i) => `${edges[i]} ${edges[i + 1]} ${count}\n`).join('');
}

function outliersText({ stats }: ColumnProfile): string[] {
  const rows = stats?.outliers.extreme.map(({ value, row, line }) => [value, row, line]) ?? [];
  if (rows.length === 0) return [];
  return [section('Most extreme outliers', aligned([['Value', 'Row', 'Input line'], ...rows]))];
}

function fitsText(column: ColumnProfile): string[] {
  const sentence = describeFit(column);
  if (sentence === null) return [];
  const rows = (column.fits ?? []).map((fit) => {
    const parameters = Object.entries(fit.parameters).map(([name, value]) => `${name}=${value}`);
    return [familyName(fit), fit.bic, fit.distance, parameters.join(' ')];
  });
  const table = aligned([['Family', 'BIC', 'Distance', 'Parameters'], ...rows]);
  return [section('Distributions', sentence, table)];
}

function directionsText({ circular }: ColumnProfile): string[] {
  if (!circular) return [];
  const figures = aligned([
    ['Full turn', circular.period],
    ['Mean direction', circular.mean],
    ['Circular standard deviation', circular.sd],
    ['Resultant length', circular.resultantLength],
  ]);
  return [section('Directions', figures)];
}

function groupingsText({ groupings = [] }: ColumnProfile): string[] {
  return groupings.map(({ by, explained, groups }) => {
    const rows = groups.map(({ level, count, mean, sd }) => [level, count, mean, sd]);
    const table = aligned([['Level', 'Count', 'Mean', 'Standard deviation'], ...rows]);
    return section(`By ${by}`, aligned([['Share of variance explained', explained]]), table);
  });
}

/** What the full analysis holds beyond the statistics and the normality test. */
export function modelTexts(column: ColumnProfile, profile: Profile): string[] {
  const { notModelled, skipped } = column;
  return [
    ...outliersText(column),
    ...(notModelled ? [section('Models', `Not modelled: ${notModelled}.`)] : []),
    ...(skipped ? [section('Models', describeSkipped(skipped))] : []),
    ...directionsText(column),
    ...fitsText(column),
    ...seriesTexts(column, profile),
    ...groupingsText(column),
  ];
}
