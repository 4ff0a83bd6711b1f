// Drops or rounds the statistics that would reveal a cell's value. It fails closed: a field that is
// not named here is left out, so a new statistic stays out until it is added on purpose.
import { isIdentifierName } from '../structure/column-names.js';
import type { Stats } from '../../core/profile/analysis.js';
import type { Fit, Grouping, Trend } from '../../core/profile/models.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { isNumeric } from '../../core/profile/table.js';
import { readValues } from '../../store/stored-columns.js';
import { recount, roundToDigits } from './round-figures.js';

const WITHOUT_FIGURES = new Set([
  ...['name', 'type', 'unit', 'file', 'fileName', 'array', 'count', 'missing', 'invalid'],
  ...['censored', 'censoredAs', 'skipped'],
  ...['cellTypes', 'notation', 'declared', 'quality', 'notModelled', 'topValues', 'purpose'],
]);
/** Fewer values can be worked out from their mean, sd and other moments. */
const MIN_VALUES = 10;
/** Whole numbers this long are more often telephone, account or card numbers than amounts. */
const MIN_IDENTIFIER = 1e8;
/** In a range of more IQRs than this, the sum gives away more than two digits of the farthest value. */
const MAX_RANGE_IN_IQRS = 1000;
/** A group whose sd is a smaller share of its mean is constant, but for rounding errors. */
const MIN_RELATIVE_SD = 1e-9;

const QUANTILES = ['p1', 'p5', 'q1', 'median', 'q3', 'p95', 'p99', 'iqr', 'mad'] as const;
const MOMENTS = ['mean', 'sd', 'variance', 'sum', 'skewness', 'kurtosis', 'lag1'] as const;
const COUNTS = ['distinct', 'zeros', 'negatives'] as const;

type Round = (value: number, direction?: (value: number) => number) => number;

function keepsFigures({ name, type, count }: ColumnProfile, { min, max }: Stats): boolean {
  const isIdentifier = type === 'integer' && (isIdentifierName(name) || min >= MIN_IDENTIFIER);
  return isNumeric({ type }) && !isIdentifier && count >= MIN_VALUES && min < max;
}

/** `inspect` has only some of the fields. */
function roundStats(stats: Stats, round: Round, hasExactMoments: boolean): Stats {
  const fields = (names: readonly (keyof Stats)[], isExact: boolean): object =>
    Object.fromEntries(
      names
        .filter((name) => name in stats)
        .map((name) => [name, stats[name]] as const)
        .map(([name, value]) => [
          name,
          isExact || typeof value !== 'number' ? value : round(value),
        ]),
    );
  const { outliers } = stats as Partial<Stats>;
  return {
    min: round(stats.min, Math.floor),
    max: round(stats.max, Math.ceil),
    ...fields(MOMENTS, hasExactMoments),
    ...fields(QUANTILES, false),
    ...fields(COUNTS, true),
    outliers: outliers && {
      count: outliers.count,
      lowWhisker: round(outliers.lowWhisker, Math.floor),
      highWhisker: round(outliers.highWhisker, Math.ceil),
      extreme: [] as Stats['outliers']['extreme'],
    },
  } as Stats;
}

/** Rounds the parameters that can equal a single cell's value. */
function roundFit(fit: Fit, round: Round): Fit {
  switch (fit.family) {
    case 'uniform': {
      const { min, max } = fit.parameters;
      return { ...fit, parameters: { min: round(min, Math.floor), max: round(max, Math.ceil) } };
    }
    case 'studentT':
      return {
        ...fit,
        parameters: { ...fit.parameters, location: round(fit.parameters.location) },
      };
    case 'mixture': {
      const means = fit.parameters.means.map((mean) => round(mean));
      return { ...fit, parameters: { ...fit.parameters, means } };
    }
    default:
      return fit;
  }
}

/** States the same line by its intercept, as the mean of evenly spaced times may be one of them. */
function withoutTimes(trend: Trend): Trend {
  const { centre, slope } = trend;
  return { ...trend, centre: { x: 0, y: centre.y - slope * centre.x }, curve: null };
}

type Group = Grouping['groups'][number];

/** Whether a group is so small or so even that its mean tells the values in it. */
export function revealsCells({ count, mean, sd }: Omit<Group, 'level'>): boolean {
  return count < MIN_VALUES || !((sd ?? 0) > MIN_RELATIVE_SD * Math.abs(mean ?? 0));
}

/** With two digits, all statistics of a narrow column such as air pressure would be equal. */
export function digitsOf({ min, max, mean }: Stats): number {
  return max - min < Math.abs(mean) ? 3 : 2;
}

/** Without its mean and sd, if they could give away its values. */
export function redactGroup(group: Group): Group {
  return revealsCells(group) ? { ...group, mean: null, sd: null } : group;
}

function withoutRevealingGroups(grouping: Grouping): Grouping {
  const groups = grouping.groups.map(redactGroup);
  const notable = grouping.notable && groups.some(({ mean }) => mean !== null);
  return { ...grouping, notable, groups };
}

/** `folder` holds the column's array, from which its histograms are counted anew. */
export function redactFigures(column: ColumnProfile, folder?: string): ColumnProfile {
  const kept = Object.entries(column).filter(([field]) => WITHOUT_FIGURES.has(field));
  const bare = Object.fromEntries(kept) as unknown as ColumnProfile;
  const { stats, histogram, closeUp } = column;
  if (!stats || !keepsFigures(column, stats)) return bare;

  const digits = digitsOf(stats);
  const round: Round = (value, direction) => roundToDigits(value, digits, direction);
  const hasExactMoments = stats.max - stats.min <= MAX_RANGE_IN_IQRS * stats.iqr;
  const values = folder && histogram ? readValues(folder, column) : undefined;
  const isWhole = column.type === 'integer';
  const whole = values && histogram && recount(values, histogram, isWhole);
  const rounded: ColumnProfile = {
    ...bare,
    stats: roundStats(stats, round, hasExactMoments),
    histogram: whole && { edges: whole.edges, counts: whole.counts },
    closeUp: values && closeUp && recount(values, closeUp, isWhole),
    normality: column.normality,
  };
  if (!hasExactMoments) return rounded;
  return {
    ...rounded,
    logMoments: column.logMoments,
    fits: column.fits?.map((fit) => roundFit(fit, round)),
    trend: column.trend && withoutTimes(column.trend),
    groupings: column.groupings?.map(withoutRevealingGroups),
  };
}
