// The part of a column's full analysis that follows the axis, one series after the other.
import { establishedCurveOf } from '../../core/profile/established-curve.js';
import type { Forecast } from '../../core/profile/models.js';
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { SeriesModels } from '../../core/profile/series.js';
import type { CurveFit } from '../../core/profile/shape.js';
import { oneLine } from '../../core/text/column-format.js';
import { formatInstant } from '../../core/text/times.js';
import {
  describeCurve,
  describeForecast,
  describeTrend,
  nameOfKey,
  seriesIn,
} from '../wording/series-sentences.js';
import { shownAxis, type ShownAxis } from '../wording/shown-axis.js';
import { aligned, section, type Cell } from './text-layout.js';

/** A title and its paragraphs; null if there is nothing to say. */
type Part = [title: string, ...paragraphs: string[]] | null;

function table(title: string, header: string[], rows: Cell[][] = []): Part {
  return rows.length === 0 ? null : [title, aligned([header, ...rows])];
}

function curvePart(curve: CurveFit): Part {
  const rows = curve.parameters.map(({ name, value, error }) => [name, value, error]);
  const figures = aligned([['Parameter', 'Value', 'Standard error'], ...rows]);
  return ['Curve', oneLine(describeCurve(curve)), figures];
}

function trendPart(models: SeriesModels, unit: string | null, axis: ShownAxis): Part {
  const { trend } = models;
  const curve = establishedCurveOf(trend);
  if (!trend) return null;
  const per = { time: 'second', row: 'row', number: axis.per.name }[axis.kind];
  const figures = aligned([
    ['Against', axis.columns.join(', ') || 'the row number'],
    [`Slope per ${axis.scale === 'clock' ? 'second' : per}`, trend.slope],
    ['Standard error', trend.standardError],
    ...(trend.interval ?? []).map((end, i) => [i === 0 ? 'Lower 95%' : 'Upper 95%', end]),
    ['p', trend.p],
    ['r^2', trend.r2],
    ...(curve ? [['Curve', curve.formula], ...Object.entries(curve.parameters)] : []),
  ]);
  return ['Trend', oneLine(describeTrend(models, unit, axis) ?? ''), figures];
}

function partsOf(models: SeriesModels, unit: string | null, axis: ShownAxis): Part[] {
  const { curve, peaks, changes, events, forecast } = models;
  const at = (x: number): Cell => (axis.scale === 'date' ? formatInstant(x) : x);
  const position = axis.scale === 'date' ? 'Time (UTC)' : 'Position';
  const stepsOf = ({ times, values, lower, upper }: Forecast): Cell[][] => [
    [position, 'Value', 'Lower 95%', 'Upper 95%'],
    ...times.map((x, i) => [at(x), values[i], lower[i], upper[i]]),
  ];
  // Rows count from 1 here, as in the table of outliers.
  return [
    trendPart(models, unit, axis),
    curve ? curvePart(curve) : null,
    table(
      'Peaks',
      ['Row', position, 'Height', 'Width'],
      peaks?.map((each) => [each.row + 1, each.position, each.height, each.width]),
    ),
    table(
      'Changes',
      ['Row', position, 'Kind', 'Before', 'After'],
      changes?.map((each) => [each.row + 1, at(each.x), each.kind, each.before, each.after]),
    ),
    table(
      'Events',
      ['Row', position, 'Kind', 'Rows', 'Value', 'Usual'],
      events?.map((each) => [
        each.row + 1,
        at(each.x),
        each.kind,
        each.rows,
        each.value,
        each.usual ?? null,
      ]),
    ),
    forecast
      ? ['Forecast', oneLine(describeForecast(models) ?? ''), aligned(stepsOf(forecast))]
      : null,
  ];
}

function structureText({ structure }: Profile, { purpose }: ColumnProfile): string[] {
  if (!structure) return [];
  const { description, axis, series, gapCount } = structure;
  const figures = aligned([
    [
      'Axis',
      axis.across ? 'the names of the columns' : axis.columns.join(', ') || 'the row number',
    ],
    ['Series told apart by', series.join(', ') || 'none'],
    ['Gaps in the axis', gapCount],
    ['Purpose of this column', purpose ?? 'unknown'],
  ]);
  return [section('The table', oneLine(description), figures)];
}

export function seriesTexts(column: ColumnProfile, profile: Profile): string[] {
  const axis = shownAxis(profile);
  const texts = seriesIn(column).flatMap((models) =>
    partsOf(models, column.unit, axis)
      .filter((part) => part !== null)
      .map(([title, ...paragraphs]) =>
        section(
          models.key.length > 0 ? `${title} of ${nameOfKey(models.key)}` : title,
          ...paragraphs,
        ),
      ),
  );
  return [...structureText(profile, column), ...texts];
}
