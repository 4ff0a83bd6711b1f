// Models the rows of a table whose time runs across its columns.
import type { AcrossSeries } from '../../core/profile/series.js';
import type { Profile } from '../../core/profile/profile.js';
import { isWholeName } from '../structure/column-names.js';
import { courseOf } from '../../stats/course/course.js';
import { completePairs, type Series } from '../../stats/series/series.js';
import { trendOf } from '../../stats/series/trend.js';
import { readValuesFrom } from '../../store/stored-columns.js';
import type { TableContext, TableAdditions } from '../context/context.js';
import { textHeadOf } from '../structure/column-head.js';
import { readLevels } from '../structure/levels.js';
import { timesInNames } from '../structure/times-in-names.js';
import { meanCourseOf, ownStats } from './series-models.js';

/** Bounds the work. The rows after these are left out. */
const MAX_CELLS = 2_000_000;
/** Every country and region of the world. Each series takes about a kilobyte of the profile. */
const MAX_SERIES = 300;
/** As many as a chart can tell apart. */
const MAX_DRAWN = 8;
const MEASURE_NAME = /^(indicator|series|variable|measure|element)([ _.]?(name|code))?$/i;

type Row = { key: string[]; row: number; series: Series };

/** What a column such as `Indicator Name` says of every row. */
function measureIn(folder: string, { columns }: Profile): string | undefined {
  const column = columns.find(
    ({ name, purpose }) => purpose === 'constant' && MEASURE_NAME.test(name),
  );
  return column && textHeadOf(folder, column)[0];
}

/** Totals, and then the series that end highest. */
function largestFirst(rows: Row[]): Row[] {
  const sizeOf = ({ key, series: { y } }: Row): number =>
    key.some(isWholeName) ? Number.MAX_VALUE : Math.abs(y[y.length - 1]);
  return rows.toSorted((a, b) => sizeOf(b) - sizeOf(a));
}

export function analyzeAcross({
  workspace: { folder },
  profile,
  budget,
}: TableContext): TableAdditions {
  const { structure, columns } = profile;
  const named = structure?.axis.across && timesInNames(columns);
  if (!named) return {};
  const times = named.times.filter(({ column }) => column.count > 0);
  const length = Math.min(profile.rows, Math.floor(MAX_CELLS / times.length));
  const cells = times.map(({ column }) =>
    readValuesFrom(folder, column, 0, new Float64Array(length)),
  );
  const keyColumns = columns.filter(({ name }) => structure.series.includes(name));
  const labels = keyColumns.flatMap((column) => readLevels(folder, column, profile.rows) ?? []);
  const all = Array.from({ length }, (_, row): Row => {
    const key = labels.map(({ keys, codes }) => keys[codes[row]][0]).filter(Boolean);
    const x = Float64Array.from(times, ({ time }) => time);
    const y = Float64Array.from(cells, (values) => values[row]);
    const series = { against: null, ...completePairs(x, y) };
    return { key: key.length > 0 ? key : [`row ${row + 1}`], row, series };
  }).filter(({ series }) => series.y.length > 0);
  if (all.length === 0) return {};
  // Indicators have units of their own, so only the one with the largest values is compared.
  const place = keyColumns.findIndex(({ name }) => MEASURE_NAME.test(name));
  const levels = place >= 0 && labels.length > 1 ? labels[place] : undefined;
  const indicatorOf = ({ row }: Row): string | undefined => levels?.keys[levels.codes[row]][0];
  const indicator = indicatorOf(all.reduce((a, b) => (b.series.y[0] > a.series.y[0] ? b : a)));
  const rows = all
    .filter((row) => indicatorOf(row) === indicator)
    .map((row) => ({ ...row, key: row.key.filter((part) => part !== indicator) }));

  const series = largestFirst(rows)
    .slice(0, MAX_SERIES)
    .map(({ key, row, series }, rank): AcrossSeries => {
      const { x, y } = series;
      const stats = ownStats(y);
      const trend = stats.min < stats.max ? trendOf(series, stats, budget.points) : null;
      return {
        key,
        row,
        count: y.length,
        stats,
        last: { x: x[x.length - 1], y: y[y.length - 1] },
        trend: trend && { ...trend, curve: null },
        course: courseOf(series, stats.variance ?? NaN, 0),
        values: rank < MAX_DRAWN ? { x: [...x], y: [...y] } : undefined,
      };
    });
  const name = (indicator ?? named.prefix) || (measureIn(folder, profile) ?? 'The value');
  return { across: { name, meanCourse: meanCourseOf(rows.map((row) => row.series)), series } };
}
