// For each finding, the view of the dashboard's Explore page that shows it. A new kind of finding is
// one entry in `VIEWS`; without one, it has no link.
import { evidenceOf } from '../../analysis/findings/findings.js';
import { columnNamed } from '../../analysis/findings/levels.js';
import type { Evidence } from '../../analysis/findings/rule.js';
import { measuresOf } from '../../analysis/findings/subjects.js';
import { calendarSeasonOf } from '../../analysis/models/season-of.js';
import { isWholeAxis, MADE_TIME, unusedName } from '../../core/profile/added-columns.js';
import type { Finding } from '../../core/profile/findings.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { isNumeric, isPlottable } from '../../core/profile/table.js';
import { DAY, HOUR, YEAR } from '../../core/text/times.js';
import type { Report } from './report.js';

type Filter = [column: string, test: 'is' | 'missing' | 'present', ...values: string[]];

/** The parameters of the page's address, but for `table`. One that is left out gets a default, and '' means none. */
interface View {
  chart?: 'line' | 'scatter' | 'histogram' | 'box' | 'bar';
  x?: string;
  y?: string;
  colour?: string;
  step?: string;
  summary?: 'mean' | 'max';
  from?: string;
  to?: string;
  logx?: '1';
  logy?: '1';
  filters?: Filter[];
}

type ViewMaker = (column: ColumnProfile, evidence: Evidence, report: Report) => View | null;

/** In a dataset's report, the script of the links puts `_row` in its place. */
const ROW_ORDER = '_line';
/** More colours than this cannot be told apart. */
const MAX_COLOURS = 8;
/** A stretch is shown with this many of its own lengths on each side, and at least so many steps. */
const SURROUNDINGS = { lengths: 3, steps: 50 };
/** With so few values of x, such as the answers on a scale, dots would lie on top of each other. */
const MAX_BOXES = 12;
/** So many cycles show both their shape and that they repeat. */
const CYCLES_SHOWN = 8;
const CYCLIC_STEPS = { day: 'hour-of-day', week: 'weekday', year: 'month-of-year' };
const STEPS: [step: string, seconds: number][] = [
  ['hour', HOUR],
  ['day', DAY],
  ['week', 7 * DAY],
  ['month', YEAR / 12],
  ['year', YEAR],
];

const isoOf = (seconds: number): string => new Date(Math.round(1000 * seconds)).toISOString();

function logOf({ closeUp, stats }: ColumnProfile): '1' | undefined {
  return closeUp?.scale === 'log' && stats && stats.min > 0 ? '1' : undefined;
}

/** What Explore calls the axis. It makes one column of times where the table has none that holds them all. */
function axisName({ axis, profile }: Report): string {
  if (axis.kind === 'row') return ROW_ORDER;
  const isOwn = axis.columns.length === 1 && isWholeAxis(axis.parts?.[0]);
  return isOwn ? axis.columns[0] : unusedName(MADE_TIME, profile.columns);
}

const isOfDates = ({ axis }: Report): boolean => axis.scale === 'date';

function zoomOf(from: number, to: number, report: Report): View {
  const { kind, start, end } = report.axis;
  // Rows are counted from 1, and lines from the top of the file.
  if (kind === 'row' || (from <= start && to >= end)) return {};
  const textOf = isOfDates(report) ? isoOf : String;
  return { from: textOf(Math.max(start, from)), to: textOf(Math.min(end, to)) };
}

/** Keeps the series with a key. Without one, a few series are told apart by colour. */
function seriesOf(key: string[] | undefined, { profile }: Report): View {
  const { series = [], seriesCount = 1 } = profile.structure ?? {};
  if (!key?.length)
    return series.length === 1 && seriesCount <= MAX_COLOURS ? { colour: series[0] } : {};
  const filters = series.map((name, i): Filter => {
    if (key[i] === '') return [name, 'missing'];
    return [name, 'is', columnNamed(profile, name)?.type === 'datetime' ? isoOf(+key[i]) : key[i]];
  });
  return { filters };
}

function course(
  column: ColumnProfile,
  { key, stretch, topic, window = 0 }: Evidence,
  report: Report,
): View {
  const { axis, profile } = report;
  const view: View = { chart: 'line', x: axisName(report), y: column.name, logy: logOf(column) };
  // The longest step within the finding's own, if that joins several rows.
  const [step] =
    STEPS.findLast(([, seconds]) => seconds <= window && seconds > (axis.step ?? 0)) ?? [];
  const means = isOfDates(report) && step ? ({ step, summary: 'mean' } as const) : undefined;
  if (topic === 'mean-course')
    return { ...view, step: 'same-x', summary: 'mean', colour: '', ...means };
  const series = seriesOf(key, report);
  // One line through many series would jump between them.
  if (profile.structure?.series.length && !series.filters && !series.colour) view.chart = 'scatter';
  if (!stretch) return { ...view, ...series, ...means };
  const [from, to] = stretch;
  const spacing = axis.step ?? (axis.end - axis.start) / profile.rows;
  const room = Math.max(SURROUNDINGS.lengths * (to - from), SURROUNDINGS.steps * spacing);
  return { ...view, ...series, ...zoomOf(from - room, to + room, report) };
}

const season: ViewMaker = (column, { key, period = 0 }, report) => {
  const { axis } = report;
  const calendar = isOfDates(report) ? calendarSeasonOf(period) : undefined;
  if (calendar) {
    const means = { step: CYCLIC_STEPS[calendar], summary: 'mean' } as const;
    return {
      chart: 'line',
      x: axisName(report),
      y: column.name,
      ...seriesOf(key, report),
      ...means,
    };
  }
  const line = course(column, { key }, report);
  return { ...line, ...zoomOf(axis.start, axis.start + CYCLES_SHOWN * period, report) };
};

const isMeasured = (column: ColumnProfile): boolean =>
  isPlottable(column) && column.purpose !== 'category';

const spread: ViewMaker = (column) =>
  isMeasured(column) ? { chart: 'histogram', y: column.name } : counts(column.name);

function counts(x: string, more: View = {}): View {
  return { chart: 'bar', x, y: '', ...more };
}

function scatter(x: ColumnProfile, y: ColumnProfile): View {
  return { chart: 'scatter', x: x.name, y: y.name, logx: logOf(x), logy: logOf(y) };
}

const correlation: ViewMaker = (column, { others = [] }, report) => {
  const other = columnNamed(report.profile, others[0]);
  if (!other) return null;
  if ((other.stats?.distinct ?? Infinity) <= MAX_BOXES)
    return { chart: 'box', x: other.name, y: column.name, logy: logOf(column) };
  return { ...scatter(other, column), ...seriesOf(undefined, report) };
};

const grouping: ViewMaker = (column, evidence, report) => {
  const { profile } = report;
  const [name, colour] = evidence.others ?? [];
  const by = columnNamed(profile, name);
  const outcome = profile.outcome?.column === column.name ? profile.outcome : undefined;
  const isClass = !isNumeric(column) || (outcome && outcome.kind !== 'number');
  if (!by) return isClass ? counts(column.name) : spread(column, evidence, report);
  const groups = outcome?.effects.find((effect) => effect.by === name)?.groups ?? [];
  const isFactor = profile.experiment?.factors.some((factor) => factor.name === name);
  const isInBands = !isFactor && groups.some(({ range }) => range);
  if (isClass && isInBands) return { chart: 'box', x: column.name, y: name, logy: logOf(by) };
  if (isClass) return counts(name, { colour: column.name });
  if (isInBands) return scatter(by, column);
  return { chart: 'box', x: name, y: column.name, colour, logy: logOf(column) };
};

const ranking: ViewMaker = (column, { others = [], names = [] }, { profile }) => {
  // The name of a series with several keys is the value of no column.
  if (others.length !== 1) return null;
  const [x] = others;
  const summary = profile.structure?.series.includes(x) && column.ranking ? 'mean' : 'max';
  return { chart: 'bar', x, y: column.name, summary, filters: [[x, 'is', ...names]] };
};

/** The rows without a value, and how many of them lie in each part of the table. */
function blanks({ name }: ColumnProfile, report: Report): View {
  const filters: Filter[] = [[name, 'missing']];
  if (isOfDates(report) && !report.axis.columns.includes(name))
    return counts(axisName(report), { filters });
  return { chart: 'histogram', y: ROW_ORDER, filters };
}

/** For the kinds with several topics. One about rows that are left out or repeated has none. */
const byTopic: ViewMaker = (column, evidence, report) => {
  const { topic } = evidence;
  if (topic === 'blanks') return blanks(column, report);
  if (topic === 'spread') return spread(column, evidence, report);
  const line = topic === 'course' ? course(column, evidence, report) : null;
  return line && column.missing > 0 ? { ...line, filters: [[column.name, 'present']] } : line;
};

/** Dots, as a line would be drawn across the holes. */
const holes: ViewMaker = (column, evidence, report) => {
  if (evidence.topic === 'weekdays') return counts(axisName(report), { step: 'weekday' });
  return { ...course(column, evidence, report), chart: 'scatter' };
};

const VIEWS: Partial<Record<string, ViewMaker>> = {
  trend: course,
  movement: course,
  change: course,
  event: course,
  peak: course,
  curve: course,
  season,
  correlation,
  grouping,
  ranking,
  association: ({ name }, { others = [] }) => counts(name, { colour: others[0] }),
  // In a histogram, a single value is a bar too low to see.
  outlier: (column) => ({ chart: 'scatter', x: ROW_ORDER, y: column.name, logy: logOf(column) }),
  distribution: (column, evidence, report) =>
    (evidence.topic ? byTopic : spread)(column, evidence, report),
  quality: byTopic,
  missing: byTopic,
  gap: holes,
  sampling: holes,
};

function queryOf({ filters = [], ...single }: View): string {
  const given = Object.entries(single).filter(([, value]) => value !== undefined);
  const filtered = filters.map((filter) => ['filter', JSON.stringify(filter)]);
  return new URLSearchParams([...given, ...filtered] as [string, string][]).toString();
}

/** For each finding, the query of its view; null if no view shows it. */
export function exploreViewsOf(findings: Finding[], report: Report): (string | null)[] {
  const { profile } = report;
  // Explore charts columns, and not a series that runs across them.
  if (profile.redacted || profile.structure?.axis.across) return findings.map(() => null);
  return findings.map((finding) => {
    const { kind, column: name } = finding;
    // What concerns all columns, as a gap does, is shown on the first measure.
    const column = name === undefined ? measuresOf(profile).at(0) : columnNamed(profile, name);
    const view = column && VIEWS[kind]?.(column, evidenceOf(finding), report);
    return view ? queryOf(view) : null;
  });
}
