// Trends that a test finds under noise, in series whose course is not plain to see.
import { commonestFirst, groupedBy } from '../../core/lists/grouped-by.js';
import { establishedCurveOf } from '../../core/profile/established-curve.js';
import type { Trend } from '../../core/profile/models.js';
import type { Profile } from '../../core/profile/profile.js';
import { formatCount } from '../../core/text/numbers.js';
import { withFields } from '../../core/lists/with-fields.js';
import { courses, MIN_SERIES_SHARE, reportedCourseOf, TREND_LEVEL } from './courses.js';
import { AxisPhrases, nameOf, namesOf, shareOfSeries } from './phrases.js';
import { type Scored } from './rule.js';
import { subjectsOf, type Subject } from './subjects.js';

/** A line that explains less of the variance hardly shows in a chart. */
const MIN_R2 = 0.05;
/** Steps that make up this share of the line's rise are the better account of it. */
const MIN_STEP_SHARE = 0.6;

/** Independent noise of this length has such a line about once in a hundred. */
const MIN_DRIFT = { r2: 0.2, values: 30 };

type Trending = Subject & { trend: Trend };

function isExplainedBySteps({ models, trend }: Trending, phrases: AxisPhrases): boolean {
  const { start, end } = phrases.axis;
  const drawn = models.smoothing?.x ?? [start, end];
  const rise = trend.slope * (drawn[drawn.length - 1] - drawn[0]);
  const steps = (models.changes ?? []).filter(({ kind }) => kind === 'level');
  // The line through a single step rises by up to 1.5 times its height.
  return steps.reduce((sum, { before, after }) => sum + after - before, 0) / rise >= MIN_STEP_SHARE;
}

/** The series with a visible line that neither steps nor a curve describe better, clearest first. */
function slopingOf(profile: Profile, phrases: AxisPhrases): Trending[] {
  return subjectsOf(profile)
    .flatMap((subject) =>
      subject.models.trend ? withFields(subject, { trend: subject.models.trend }) : [],
    )
    .filter(({ trend }) => (trend.r2 ?? 0) >= MIN_R2)
    .filter((subject) => !subject.models.curve && !isExplainedBySteps(subject, phrases))
    .sort((a, b) => (b.trend.r2 ?? 0) - (a.trend.r2 ?? 0));
}

function isSignificant({ trend }: Trending): boolean {
  return (trend.p ?? 1) < TREND_LEVEL;
}

function verbOf({ trend }: Trending): string {
  return trend.slope > 0 ? 'rise' : 'fall';
}

function scoreOf({ trend }: Trending, { axis }: AxisPhrases): number {
  // Without an axis, a trend may be no more than the way the rows were sorted.
  return (0.45 + 0.35 * (trend.r2 ?? 0)) * (axis.kind === 'row' ? 0.6 : 1);
}

/** Columns that go the same way, the clearest first. */
function ofColumns(group: Trending[], phrases: AxisPhrases): Scored {
  const [first, ...others] = group;
  const { column, trend } = first;
  const verb = verbOf(first);
  const uneven = establishedCurveOf(trend) ? ' on average, though not evenly' : '';
  const lead = `${nameOf(column)} ${verb}s ${phrases.along()}, by about ${phrases.rate(column, trend.slope)}${uneven}.`;
  const also = ` So ${others.length > 1 ? 'do' : 'does'} ${namesOf(others.map((other) => other.column))}, at ${others.length > 1 ? 'their own rates' : 'its own rate'}.`;
  const message = others.length > 0 ? lead + also : lead;
  return { kind: 'trend', column: column.name, message, score: scoreOf(first, phrases) };
}

/** The series of one column of a long table. */
function ofSeries(group: Trending[], phrases: AxisPhrases, profile: Profile): Scored[] {
  const [{ column }] = group;
  const total = column.series?.filter(({ trend }) => trend).length ?? group.length;
  if (group.length < MIN_SERIES_SHARE * total) return [];
  const [most, rest] = commonestFirst(group, verbOf) as [Trending[], Trending[]?];
  const against = rest ? `, and ${verbOf(rest[0])}s in ${formatCount(rest.length)}` : '';
  const [steepest] = most.toSorted((a, b) => Math.abs(b.trend.slope) - Math.abs(a.trend.slope));
  const rate = phrases.rate(column, steepest.trend.slope);
  const example = `${['The', 'The steeper'][most.length - 1] ?? 'The steepest'} ${verbOf(steepest)} is that of ${steepest.key}, about ${rate}.`;
  const message = `${nameOf(column)} ${verbOf(steepest)}s ${phrases.along()} in ${shareOfSeries(most.length, total, profile)}${against}. ${example}`;
  const score = scoreOf(most[most.length >> 1], phrases) * (0.7 + (0.3 * group.length) / total);
  return [
    { kind: 'trend', column: column.name, message, score, evidence: { key: steepest.models.key } },
  ];
}

/** A line that shows in the chart of a series without a course, though the test cannot establish it. */
function drifts(sloping: Trending[], phrases: AxisPhrases): Scored[] {
  return sloping
    .filter(
      (subject) => !isSignificant(subject) && subject.key === undefined && !subject.models.course,
    )
    .filter(
      ({ trend, column }) => (trend.r2 ?? 0) >= MIN_DRIFT.r2 && column.count >= MIN_DRIFT.values,
    )
    .map((subject) => {
      const { column, trend } = subject;
      const way = trend.slope > 0 ? 'up' : 'down';
      const message = `${nameOf(column)} drifted ${way} ${phrases.along()}, by about ${phrases.rate(column, trend.slope)} on average. Slow swings could give as much by chance.`;
      return { kind: 'movement', column: column.name, message, score: scoreOf(subject, phrases) };
    });
}

export function trends(profile: Profile): Scored[] {
  const phrases = new AxisPhrases(profile);
  const sloping = slopingOf(profile, phrases);
  const trending = sloping.filter(isSignificant);
  const whole = trending.filter(
    (subject) => subject.key === undefined && !reportedCourseOf(subject),
  );
  const keyed = trending.filter(({ key }) => key !== undefined);
  const reported = keyed.length > 0 ? courses(profile).map(({ column }) => column) : [];
  const unreported = keyed.filter(({ column }) => !reported.includes(column.name));
  return [
    ...drifts(sloping, phrases),
    ...groupedBy(whole, verbOf).map((group) => ofColumns(group, phrases)),
    ...groupedBy(unreported, ({ column }) => column.name).flatMap((group) =>
      ofSeries(group, phrases, profile),
    ),
  ];
}
