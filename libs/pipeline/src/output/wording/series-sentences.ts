// What was found in one series, in words: the same in the analysis texts and in the report.
import { establishedCurveOf } from '../../core/profile/established-curve.js';
import type { RegimeChange, SensorEvent } from '../../core/profile/changes.js';
import type { Forecast, Smoothing, Trend } from '../../core/profile/models.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { SeriesModels } from '../../core/profile/series.js';
import type { CircularStats, CurveFit, Peak } from '../../core/profile/shape.js';
import { formatOf } from '../../core/text/column-format.js';
import { counted, formatCount, formatNumber, formatShare } from '../../core/text/numbers.js';
import { formatSpan } from '../../core/text/times.js';
import { withFields } from '../../core/lists/with-fields.js';
import type { ShownAxis } from './shown-axis.js';

/** The level that goes with a 95% interval. */
const TREND_LEVEL = 0.05;
/** A line that explains this much is plain to see, whatever the test says. */
const MIN_PLAIN_R2 = 0.5;

export type NamedSeries = SeriesModels & { key: string[] };

/** The series of a long table, or else the column as the one series, with an empty key. */
export function seriesIn(column: ColumnProfile): NamedSeries[] {
  return column.series?.length ? column.series : [withFields(column, { key: [] })];
}

export function nameOfKey(key: string[]): string {
  return key.map((text) => text || '(empty)').join(' / ');
}

export function hasTrend({ trend }: SeriesModels): boolean {
  return (trend?.p ?? 1) < TREND_LEVEL;
}

function formatR2(r2: number): string {
  return r2 < 0.001 ? '< 0.001' : r2.toFixed(3);
}

/** The slope with its interval, or with its standard error if it was stored without one. */
function describeSlope(trend: Trend, unit: string | null, { per }: ShownAxis): string {
  const amount = (slope: number): string => formatNumber(slope * per.size, 3);
  const { slope, interval, standardError } = trend;
  const error = interval || standardError === null ? '' : ` ± ${amount(standardError)}`;
  const range = interval ? ` (95% interval ${interval.map(amount).join(' to ')})` : '';
  return `${amount(slope)}${error}${unit === null ? '' : ` ${unit}`} per ${per.name}${range}`;
}

export function describeTrend(
  models: SeriesModels,
  unit: string | null,
  axis: ShownAxis,
): string | null {
  const { trend } = models;
  if (!trend) return null;
  const slope = describeSlope(trend, unit, axis);
  if (!hasTrend(models)) {
    const steps = models.changes?.some(({ kind }) => kind === 'level');
    return (trend.r2 ?? 0) >= MIN_PLAIN_R2 && !steps
      ? `${trend.slope > 0 ? 'Higher' : 'Lower'} towards the end, by ${slope}, but too uneven to establish a steady trend.`
      : `No clear trend ${axis.along}: ${slope}.`;
  }
  const r2 = trend.r2 === null ? '' : `, r² ${formatR2(trend.r2)}`;
  const curve = models.curve ? null : establishedCurveOf(trend);
  const sample = curve?.sample ? `, on a sample of ${formatCount(curve.sample)}` : '';
  const better = curve
    ? ` ${curve.form === 'exponential' ? 'An' : 'A'} ${curve.form} curve fits better (r² ${formatR2(curve.r2)}${sample}).`
    : '';
  return `${trend.slope > 0 ? 'Rises' : 'Falls'} ${axis.along}: ${slope}${r2}.${better}`;
}

export function describeCurve({ form, formula, parameters, r2 }: CurveFit): string {
  const values = parameters.map(
    ({ name, value, error }) =>
      `${name} = ${formatNumber(value)}${error === null ? '' : ` ± ${formatNumber(error, 2)}`}`,
  );
  return `The best curve is ${form === 'gaussian' ? 'Gaussian' : form}: ${formula}, with ${values.join(', ')} (r² ${formatR2(r2)}).`;
}

function describePeak({ position, height, width }: Peak, axis: ShownAxis): string {
  return `A peak at ${axis.format(position)}, ${formatNumber(height)} high and ${formatNumber(width, 3)} wide.`;
}

function describeChange(change: RegimeChange, column: ColumnProfile, axis: ShownAxis): string {
  const { value, spread } = formatOf(column);
  const slope = (size: number): string => formatNumber(size * axis.per.size, 3);
  const [before, after] = [change.before, change.after].map((size) =>
    ({ level: value, slope, spread })[change.kind](size),
  );
  const what = change.kind === 'spread' ? 'scatter between neighbouring values' : change.kind;
  const per = change.kind === 'slope' ? ` per ${axis.per.name}` : '';
  return `The ${what} changes from ${before} to ${after}${per} at ${axis.format(change.x)}.`;
}

function describeEvent(event: SensorEvent, column: ColumnProfile, axis: ShownAxis): string {
  const value = formatOf(column).value(event.value);
  if (event.kind === 'spike') return `A spike to ${value} at ${axis.format(event.x)}.`;
  const [rows, from, to] = [
    counted(event.rows, 'row'),
    axis.format(event.x),
    axis.format(event.endX),
  ];
  if (event.kind === 'unusual') {
    const { usual = event.value } = event;
    const when = event.rows > 1 ? `for ${rows}, from ${from} to ${to}: on average` : `at ${from}:`;
    const way = event.value > usual ? 'high' : 'low';
    return `Unusually ${way} ${when} ${value}, where ${formatOf(column).value(usual)} is usual.`;
  }
  if (event.kind === 'dropout') return `Drops to 0 in ${rows} between ${from} and ${to}.`;
  return event.kind === 'stuck'
    ? `Stuck at ${value} for ${rows}, from ${from} to ${to}.`
    : `Clipped at ${value} in ${rows} between ${from} and ${to}.`;
}

export interface Happening {
  from: number;
  to: number;
  text: string;
}

/** A series' changes, events and peaks, in order of the axis. */
export function happeningsIn(
  { changes = [], events = [], peaks = [] }: SeriesModels,
  column: ColumnProfile,
  axis: ShownAxis,
): Happening[] {
  const at = (from: number, to: number, text: string): Happening => ({ from, to, text });
  return [
    ...changes.map((each) => at(each.x, each.x, describeChange(each, column, axis))),
    ...events.map((each) => at(each.x, each.endX, describeEvent(each, column, axis))),
    ...peaks.map((each) => at(each.position, each.position, describePeak(each, axis))),
  ].sort((a, b) => a.from - b.from);
}

export function describeDirections({ mean, sd, period }: CircularStats): string {
  const angle = (size: number): string => formatNumber(size, 3) + (period === 360 ? '°' : ' rad');
  if (mean === null) return 'no mean direction';
  return `mean direction ${angle(mean)}${sd === null ? '' : `, circular SD ${angle(sd)}`}`;
}

export function describeWindow({ window }: Smoothing): string {
  return window.of === 'rows' ? counted(window.size, 'row') : formatSpan(window.size);
}

function describeSteps({ step }: Forecast, steps: number): string {
  const size = steps * step.size;
  if (step.of === 'seconds') return formatSpan(size);
  return size % 12 === 0 ? counted(size / 12, 'year') : counted(size, 'month');
}

/** False also if nothing was held out. */
export function failsHoldOut({ holdOut, beatsNaive }: Forecast): boolean {
  return holdOut !== null && !(beatsNaive ?? holdOut.error < holdOut.naiveError);
}

export function describeForecast({ forecast }: SeriesModels): string | null {
  if (!forecast) return null;
  const { method, period, seasons, values, holdOut, notes } = forecast;
  const periods = seasons?.map((season) => season.period) ?? (period === null ? [] : [period]);
  const lengths = periods.map((steps) => describeSteps(forecast, steps)).join(' and ');
  const season = ['no season', `a season of ${lengths}`][periods.length] ?? `seasons of ${lengths}`;
  const steps = `${counted(values.length, 'step')} of ${describeSteps(forecast, 1)}`;
  const sentences = [`Forecast for ${steps}, with ${season}. Method: ${method}.`];
  if (holdOut) {
    const { error, naiveError } = holdOut;
    const verdict = failsHoldOut(forecast)
      ? 'so it does not beat'
      : `${formatShare(1 - error / naiveError)} less than`;
    sentences.push(
      `On the last ${counted(holdOut.steps, 'step')}, held out, it was off by ${formatNumber(error, 3)}` +
        ` on average, ${verdict} the naive forecast (${formatNumber(naiveError, 3)}).`,
    );
  }
  // The sentence above has already said how it compares with the naive forecast.
  return [...sentences, ...notes.filter((note) => !holdOut || !note.includes('not beat'))].join(
    ' ',
  );
}
