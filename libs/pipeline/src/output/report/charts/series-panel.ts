// A measure over the axis, each series apart, with what was found in it.
import { acrossColumnOf } from '../../../core/profile/across-column.js';
import type { ColumnProfile } from '../../../core/profile/profile.js';
import { oneLine, shortened } from '../../../core/text/column-format.js';
import { counted, formatCount, toSignificant } from '../../../core/text/numbers.js';
import { withFields } from '../../../core/lists/with-fields.js';
import { sumBy } from '../../../stats/arrays/reductions.js';
import { thin } from '../../traces/thin.js';
import { breaksIn, withBreaks, type Trace } from '../../traces/traces.js';
import { isMeasure } from '../../wording/purposes.js';
import {
  describeCurve,
  describeTrend,
  describeWindow,
  failsHoldOut,
  happeningsIn,
  nameOfKey,
} from '../../wording/series-sentences.js';
import { shownAxis, type ShownAxis } from '../../wording/shown-axis.js';
import { html, type Content, type Html } from '../html.js';
import { columnLink } from '../phrases.js';
import type { Report } from '../report.js';
import { axisOf, columnAxis, rangeOf, rangeWithTails, tableAxis, type Axis } from './axis.js';
import type { ChartData, ChartLine } from './chart-data.js';
import { forecastMarks } from './forecast-panel.js';
import { Marks } from './marks.js';
import { fitLayer, gapLayer, happeningLayers, type Layer } from './model-marks.js';
import { panel, PINNED_KEY, type Key, type Panel } from './panel.js';
import { plot } from './plot.js';

// A point takes about 18 bytes, so the columns' charts together take at most about 0.7 MB.
const MAX_POINTS_OF_COLUMNS = 40_000;
const MAX_POINTS = 10_000;
/** Before a zoom, about a lowest and a highest value for each two pixels. */
const MAX_POINTS_DRAWN = 800;
/** Up to here each value is also a dot; beyond `MAX_BOLD_POINTS` a line is drawn lighter. */
const MAX_DOTS = 100;
const MAX_BOLD_POINTS = 400;
/** Marks stay within a pixel of their place in a zoom of a thousand times. */
const ZOOM_PARTS = 1000;

function nameOf({ models }: Trace, column: ColumnProfile): string {
  return oneLine(shortened(models.key.length > 0 ? nameOfKey(models.key) : column.name, 40));
}

function valueAxis(column: ColumnProfile, traces: Trace[]): Axis {
  const { circular, closeUp } = column;
  if (circular) return axisOf('linear', rangeOf(...traces.map(({ y }) => y)), column.name);
  const ahead = traces
    .flatMap(({ models }) => models.forecast?.values ?? [])
    .filter((value) => closeUp?.scale !== 'log' || value > 0);
  // Among several series, or over a number, far values are a series or a peak of their own.
  const showsAll = traces.length > 1 || traces.some(({ models }) => models.peaks?.length);
  const all = rangeOf(...traces.map(({ y }) => y));
  return columnAxis(column, rangeOf(showsAll ? all : rangeWithTails(column), ahead));
}

function valueMarks(trace: Trace, index: number, marks: Marks, isAngle: boolean): Content {
  const colour = `series-${index}`;
  const drawn = thin(Float64Array.from(trace.x), Float64Array.from(trace.y), MAX_POINTS_DRAWN);
  const isWhole = drawn.x.length === trace.x.length;
  const breaks = isWhole ? trace.breaks : breaksIn(drawn.x, trace.gaps);
  // Angles are dots, as a line from 359° to 1° would cross the whole plot.
  const { x, y } = withBreaks(drawn, isAngle ? [...drawn.x.keys()] : breaks);
  const weight = isAngle ? 'points' : drawn.x.length > MAX_BOLD_POINTS ? 'dense' : '';
  return marks.line(`trace ${colour} ${weight}`, x, y);
}

function chartData(column: ColumnProfile, traces: Trace[], axis: ShownAxis): ChartData {
  const short = (values: number[]): number[] => values.map((value) => toSignificant(value, 6));
  const values = traces.map((trace, i): ChartLine => {
    const breaks = column.circular ? [...trace.x.keys()] : trace.breaks;
    return { name: nameOf(trace, column), kind: `series-${i}`, x: trace.x, y: trace.y, breaks };
  });
  const forecasts = traces.flatMap(({ models: { forecast } }, i): ChartLine[] => {
    if (!forecast) return [];
    const [y, lower, upper] = [forecast.values, forecast.lower, forecast.upper].map(short);
    const [name, kind] =
      traces.length > 1 ? [`${values[i].name}, forecast`, values[i].kind] : ['forecast', 'fit'];
    return [{ name, kind, x: forecast.times, y, lower, upper, breaks: [] }];
  });
  const notes = traces.flatMap(({ models, gaps }, i) =>
    [
      ...happeningsIn(models, column, axis),
      ...gaps.map(({ from, to }) => ({ from, to, text: `Gap until ${axis.format(to)}.` })),
    ].map((note) =>
      traces.length > 1 ? { ...note, text: `${values[i].name}: ${note.text}` } : note,
    ),
  );
  return { label: axis.label, lines: [...values, ...forecasts], notes };
}

/** The moving mean, where the values are too dense to show their level. */
function meanLayer({ models: { smoothing, peaks }, x, gaps }: Trace, marks: Marks): Layer[] {
  // A mean would flatten the peaks.
  if (!smoothing || peaks?.length || x.length <= MAX_BOLD_POINTS) return [];
  const line = withBreaks({ x: smoothing.x, y: smoothing.mean }, breaksIn(smoothing.x, gaps));
  return [
    [
      marks.line('moving', line.x, line.y),
      ['line moving', `mean over ${describeWindow(smoothing)}`],
    ],
  ];
}

function layersOf(trace: Trace, colour: string, marks: Marks, isMain: boolean): Layer[] {
  const { forecast } = trace.models;
  // Any other chart of one series has the forecast's own panel beside it, which says this.
  const doubt =
    isMain && !colour && forecast && failsHoldOut(forecast) ? ', no better than the naive one' : '';
  return [
    ...(colour ? [] : [...meanLayer(trace, marks), ...fitLayer(trace, marks)]),
    ...(colour && trace.models.curve ? fitLayer(trace, marks) : []),
    [
      forecast && forecastMarks(forecast, marks, colour),
      [colour ? 'line ahead series-6' : 'line fit', `forecast${doubt}`],
    ],
    ...happeningLayers(trace, marks, colour),
  ];
}

function captionOf(column: ColumnProfile, traces: Trace[], { axis, profile }: Report): Content[] {
  const drawn = sumBy(traces, ({ x }) => x.length);
  const thinned =
    traces.some(({ isThinned }) => isThinned) &&
    `Thinned to ${counted(drawn, 'value')}: the lowest and highest of each stretch.`;
  if (!column.series?.length) {
    const { curve, notForecast, unit, peaks } = column;
    const fit = curve ? describeCurve(curve) : !peaks?.length && describeTrend(column, unit, axis);
    return [fit, notForecast && `No forecast: ${notForecast}.`, thinned];
  }
  const count = profile.structure?.seriesCount ?? column.series.length;
  const poor = traces.filter(({ models }) => models.forecast && failsHoldOut(models.forecast));
  return [
    traces.length < count &&
      `${traces.length} of ${formatCount(count)} series ${traces.length === 1 ? 'is' : 'are'} drawn.`,
    poor.length > 0 &&
      `The forecast does not beat the naive one for ${poor.map((trace) => nameOf(trace, column)).join(', ')}.`,
    thinned,
  ];
}

function chartOver(
  column: ColumnProfile,
  report: Report,
  maxPoints: number,
  isMain = false,
): Omit<Panel, 'title'> | null {
  const { profile, axis } = report;
  // The chart shows the values of cells, which redaction must hide.
  if (profile.redacted || !column.stats || !isMeasure(column)) return null;
  return chartOfTraces(column, report.traces.of(column, maxPoints), report, axis, isMain);
}

function chartOfTraces(
  column: ColumnProfile,
  traces: Trace[],
  report: Report,
  axis: ShownAxis,
  isMain: boolean,
): Omit<Panel, 'title'> | null {
  const observed = rangeOf(...traces.map(({ x }) => x));
  if (!(observed[1] > observed[0])) return null;

  const ahead = traces.map(({ models }) => models.forecast?.times ?? []);
  const [x, y] = [tableAxis(axis, rangeOf(observed, ...ahead)), valueAxis(column, traces)];
  const [coarse, fine] = [new Marks(x, y), new Marks(x, y, ZOOM_PARTS)];
  const isLong = traces[0].models.key.length > 0;
  const gaps = traces.map((trace) => gapLayer(trace, fine));
  const layers = traces.flatMap((trace, i) =>
    layersOf(trace, isLong ? `series-${i}` : '', fine, isMain),
  );
  const isFew = sumBy(traces, (trace) => trace.x.length) <= MAX_DOTS;
  const dots = traces.map((trace, i) => {
    const kept = [...trace.x.keys()].filter((k) => isFew || Math.abs(y.at(trace.y[k]) - 0.5) > 0.5);
    return fine.dots(
      `solid series-${i}`,
      kept.map((k) => trace.x[k]),
      kept.map((k) => trace.y[k]),
    );
  });
  const keys = [...gaps, ...layers].filter(([marks]) => marks).map(([, key]) => key);
  report.hasZoom = true;
  return {
    keys: [
      ...(isLong ? traces.map((trace, i): Key => [`line series-${i}`, nameOf(trace, column)]) : []),
      ...new Map(keys),
      dots.some(({ pinned }) => pinned > 0) && PINNED_KEY,
    ],
    body: plot({
      description: `${column.name} against ${axis.label}`,
      x,
      y,
      wide: true,
      data: chartData(column, traces, axis),
      marks: [
        gaps.map(([marks]) => marks),
        traces.map((trace, i) => valueMarks(trace, i, coarse, !!column.circular)),
        dots.map(({ marks }) => marks),
        layers.map(([marks]) => marks),
      ],
    }),
    caption: captionOf(column, traces, report),
  };
}

export function seriesPanel(column: ColumnProfile, report: Report): Html | null {
  const { axis, detailed } = report;
  // Records in no order have no models of sequence, and their order is not worth a chart.
  if (report.profile.structure?.isUnordered) return null;
  if (axis.kind === 'row' && !column.trend && !column.smoothing && !column.series) return null;
  const share = MAX_POINTS_OF_COLUMNS / detailed.filter(isMeasure).length;
  const chart = chartOver(column, report, Math.min(MAX_POINTS, Math.max(MAX_BOLD_POINTS, share)));
  const title = axis.along[0].toUpperCase() + axis.along.slice(1);
  return chart && panel(withFields(chart, { title, width: column.forecast ? 'wide' : 'full' }));
}

export function mainSeriesPanel(column: ColumnProfile, report: Report): Html | null {
  const chart = chartOver(column, report, MAX_POINTS, true);
  const title = html`${columnLink(column.name, report)} ${report.axis.along}`;
  return chart && panel(withFields(chart, { title }));
}

/** The largest series of a table whose time runs across its columns. */
export function acrossPanel(report: Report): Html | null {
  const { profile } = report;
  const column = acrossColumnOf(profile);
  if (!column) return null;
  const traces = (profile.across?.series ?? []).flatMap(({ values, ...models }) =>
    values ? { models, ...values, breaks: breaksIn(values.x, []), gaps: [], isThinned: false } : [],
  );
  const axis = shownAxis(profile, profile.structure?.axis);
  const chart = chartOfTraces(column, traces, report, axis, true);
  return chart && panel(withFields(chart, { title: `${column.name} ${axis.along}` }));
}
