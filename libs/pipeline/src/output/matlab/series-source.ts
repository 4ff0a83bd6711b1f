// The variables from which draw_field.m draws a column over the axis.
import { establishedCurveOf } from '../../core/profile/established-curve.js';
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { SeriesModels } from '../../core/profile/series.js';
import { shortened } from '../../core/text/column-format.js';
import { digitsFor } from '../../core/text/numbers.js';
import { withBreaks, type Traces } from '../traces/traces.js';
import { isMeasure } from '../wording/purposes.js';
import { describeWindow, hasTrend, nameOfKey } from '../wording/series-sentences.js';
import { shownAxis } from '../wording/shown-axis.js';
import { matlabNumber, matlabText, matlabVector } from './literals.js';

/** Keeps a script that carries its own points below about 100 kB. */
const MAX_POINTS = 4000;
/** As many letters as stay legible in a legend or under an axis. */
const MAX_NAME_CHARACTERS = 24;
const MAX_LABEL_CHARACTERS = 70;

type Fields = Record<string, string> | null | undefined | false;

function structSource(name: string, fields: Fields): string[] {
  const lines = Object.entries(fields || {}).map(([key, value]) => `${name}.${key} = ${value};`);
  return [`${name} = [];`, ...lines];
}

/** Changes, events and peaks of all the series that are drawn. NaN parts one event from the next. */
function happeningsSource(drawn: SeriesModels[]): string[] {
  const events = drawn.flatMap((models) => models.events ?? []);
  const peaks = drawn.flatMap((models) => models.peaks ?? []);
  return [
    `changes = ${matlabVector(drawn.flatMap(({ changes = [] }) => changes.map(({ x }) => x)))};`,
    ...structSource(
      'incidents',
      events.length > 0 && {
        x: matlabVector(events.flatMap(({ x, endX }) => [x, endX, NaN])),
        y: matlabVector(events.flatMap(({ value }) => [value, value, NaN])),
      },
    ),
    ...structSource(
      'summits',
      peaks.length > 0 && {
        x: matlabVector(peaks.map(({ position }) => position)),
        y: matlabVector(peaks.map(({ height }) => height)),
      },
    ),
  ];
}

export function seriesSource(column: ColumnProfile, profile: Profile, traces: Traces): string[] {
  const { stats, smoothing, trend, forecast } = column;
  const axis = shownAxis(profile);
  const first = axis.column;
  const isAxis = axis.columns.includes(column.name) || column.type === 'datetime';
  // The script reads positions from an array only if that holds them as they are.
  const isPlain =
    axis.columns.length === 1 && (axis.scale !== 'date' || first?.type === 'datetime');
  const carriesPoints =
    !!stats && isMeasure(column) && (!!column.series?.length || (axis.kind !== 'row' && !isPlain));
  const lines = carriesPoints ? traces.of(column, MAX_POINTS) : [];
  const overAxis = lines.length > 0 || (isPlain && !isAxis);
  const digits = stats ? digitsFor(stats.median, stats.iqr || stats.max - stats.min, 6) : 6;
  const vector = (values: number[]): string => matlabVector(values, digits);
  const curve = column.curve ?? (hasTrend(column) ? establishedCurveOf(trend) : null);
  const aheadOf = ({ forecast: each }: SeriesModels): Fields =>
    each && {
      x: matlabVector(each.times),
      y: vector(each.values),
      lower: vector(each.lower),
      upper: vector(each.upper),
    };
  const gaps = overAxis
    ? lines.length > 0
      ? lines.flatMap((line) => line.gaps)
      : profile.structure?.gaps
    : [];
  return [
    `timeFile = ${matlabText(overAxis && lines.length === 0 ? (first?.array ?? '') : '')};`,
    `timeLabel = ${matlabText(overAxis ? shortened(axis.label, MAX_LABEL_CHARACTERS) : 'row')};`,
    `positionsAreDates = ${overAxis && axis.scale === 'date'};`,
    `gaps = ${matlabVector((gaps ?? []).flatMap(({ from, to }) => [from, to]))};`,
    'traces = {};',
    ...lines.flatMap((line) => {
      const { x, y } = withBreaks(line, line.breaks);
      const name = shortened(nameOfKey(line.models.key) || 'values', MAX_NAME_CHARACTERS);
      const ahead = line.models.key.length > 0 ? line.models.forecast : null;
      return [
        ...structSource('one', {
          name: matlabText(name),
          x: matlabVector(x),
          y: vector(y),
          aheadX: matlabVector(ahead?.times ?? []),
          aheadY: vector(ahead?.values ?? []),
        }),
        'traces{end + 1} = one;',
      ];
    }),
    ...structSource(
      'moving',
      smoothing && {
        window: matlabText(describeWindow(smoothing)),
        x: matlabVector(smoothing.x),
        mean: vector(smoothing.mean),
        median: vector(smoothing.median),
      },
    ),
    ...structSource(
      'trend',
      trend &&
        hasTrend(column) && {
          slope: matlabNumber(trend.slope),
          x: matlabNumber(trend.centre.x),
          y: matlabNumber(trend.centre.y),
        },
    ),
    ...structSource(
      'curve',
      curve && {
        name: matlabText(`${curve.form} ${column.curve ? 'curve' : 'trend'}`),
        x: matlabVector(curve.points.x),
        y: vector(curve.points.y),
      },
    ),
    ...structSource('ahead', aheadOf({ forecast })),
    ...happeningsSource(lines.length > 0 ? lines.map(({ models }) => models) : [column]),
  ];
}
