// What should worry the owner of a file: data that is lost, absent, doubtful or not as before.
import { groupedBy } from '../../core/lists/grouped-by.js';
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { isNumeric } from '../../core/profile/table.js';
import { counted, formatCount, formatShare } from '../../core/text/numbers.js';
import { formatSpan } from '../../core/text/times.js';
import { secondsIn } from '../../stats/forecast/step.js';
import { duplicatesAreNatural } from '../quality/alarms.js';
import { AxisPhrases, nameOf, namesOf, someOf } from './phrases.js';
import { faultScoreOf, type Evidence, type FindingRule, type Scored } from './rule.js';

/** Fewer missing cells are usual in real tables. */
const MIN_MISSING_SHARE = 0.2;
/** Allows for a few gaps in a column that is read at its own step. */
const OWN_STEP_TOLERANCE = 0.05;

function rejectedRows({ rows, rejectedRows: count }: Profile): Scored[] {
  if (count === 0) return [];
  const share = count / (rows + count);
  const message = `${counted(count, 'row')} (${formatShare(share)}) could not be read and ${count === 1 ? 'is' : 'are'} left out of every result.`;
  return [{ kind: 'quality', message, score: faultScoreOf(share, 0.8, 1) }];
}

function brokenRules({ rules }: Profile): Scored[] {
  const count = (rules?.violations ?? []).reduce((sum, violation) => sum + violation.count, 0);
  if (count === 0) return [];
  const message = `The table breaks its schema in ${counted(count, 'place')}.`;
  return [{ kind: 'quality', message, score: 0.9 }];
}

/** The columns with such cells, most affected first, and how many cells those are. */
function cellsIn(
  { columns }: Profile,
  countOf: (column: ColumnProfile) => number,
): { affected: ColumnProfile[]; count: number } {
  const affected = columns.filter(countOf).sort((a, b) => countOf(b) - countOf(a));
  return { affected, count: affected.reduce((sum, column) => sum + countOf(column), 0) };
}

function invalidCells(profile: Profile): Scored[] {
  const { affected, count } = cellsIn(profile, ({ invalid }) => invalid);
  if (count === 0) return [];
  const [{ name, invalid }] = affected;
  const message = `${counted(count, 'cell')} of ${namesOf(affected)} could not be read as the column's type, and ${count === 1 ? 'is' : 'are'} left out of the statistics.`;
  return [
    {
      kind: 'quality',
      column: name,
      message,
      score: faultScoreOf(invalid / profile.rows, 0.5, 0.9),
      evidence: { topic: 'blanks' },
    },
  ];
}

function censoredValues(profile: Profile): Scored[] {
  const countOf = ({ censored }: ColumnProfile): number =>
    censored ? censored.below + censored.above : 0;
  const { affected, count } = cellsIn(profile, countOf);
  if (count === 0) return [];
  const [worst] = affected;
  const message = `${counted(count, 'value')} of ${namesOf(affected)} ${count === 1 ? 'is' : 'are'} only known to be below or above a limit, so means and spreads are approximate.`;
  const score = faultScoreOf(countOf(worst) / profile.rows, 0.45, 0.8);
  return [{ kind: 'quality', column: worst.name, message, score, evidence: { topic: 'spread' } }];
}

function fillValues({ warnings, columns }: Profile): Scored[] {
  const warned = warnings.filter(({ code }) => code === 'sentinel-as-missing');
  const names = new Set(warned.map(({ column }) => column));
  // A column with nothing else is reported as empty.
  const filled = columns.filter(({ name, count }) => count > 0 && names.has(name));
  if (filled.length === 0) return [];
  const message = `${namesOf(filled)} ${filled.length > 1 ? 'hold' : 'holds'} a number that seems to stand for “no value”. It is treated as missing here, but other programs may take it for a measurement.`;
  return [
    { kind: 'quality', column: filled[0].name, message, score: 0.7, evidence: { topic: 'blanks' } },
  ];
}

function repeatedRows(profile: Profile): Scored[] {
  const count = profile.quality?.duplicateRows.count ?? 0;
  if (count === 0 || duplicatesAreNatural(profile)) return [];
  const message = `${counted(count, 'row repeats', 'rows repeat')} an earlier row exactly.`;
  return [{ kind: 'quality', message, score: faultScoreOf(count / profile.rows, 0.4, 0.85) }];
}

/** The seconds between a column's values, if it is blank only because it is read less often. */
function ownStepOf(
  { forecast, count }: ColumnProfile,
  { structure, rows }: Profile,
): number | null {
  if (!forecast || !structure) return null;
  const step = secondsIn(forecast.step);
  const expected = (structure.axis.end - structure.axis.start) / step;
  const isComplete = Math.abs(count / expected - 1) < OWN_STEP_TOLERANCE;
  return isComplete && count <= (1 - MIN_MISSING_SHARE) * rows ? step : null;
}

function slowerColumns(profile: Profile): Scored[] {
  const slower = profile.columns.flatMap((column) => {
    const step = ownStepOf(column, profile);
    return step === null ? [] : { column, step };
  });
  return groupedBy(slower, ({ step }) => step).map((group) => {
    const columns = group.map(({ column }) => column);
    const message = `${namesOf(columns)} ${columns.length > 1 ? 'have' : 'has'} one value every ${formatSpan(group[0].step).replace(/^1 /, '')}, and ${columns.length > 1 ? 'are' : 'is'} blank in the rows between.`;
    return {
      kind: 'missing',
      column: columns[0].name,
      message,
      score: 0.4,
      evidence: { topic: 'course' },
    };
  });
}

/** Where each column is a time, the columns together are one measure. */
function missingAcross({ columns, rows, structure }: Profile): Scored[] {
  const names = new Set(structure?.axis.columns);
  const times = columns.filter(({ name }) => names.has(name));
  const share = times.reduce((sum, { missing }) => sum + missing, 0) / (rows * times.length);
  const message = `${formatShare(share)} of the values are missing.`;
  return share >= MIN_MISSING_SHARE
    ? [{ kind: 'missing', message, score: 0.4 + 0.25 * share }]
    : [];
}

/** Remarks and flags are blank by nature, so only numbers and times count as missing. */
function missingCells(profile: Profile): Scored[] {
  const { columns, rows } = profile;
  if (profile.structure?.axis.across) return missingAcross(profile);
  const sparse = columns
    .filter((column) => isNumeric(column) || column.type === 'datetime')
    .filter(({ missing }) => missing < rows && missing >= MIN_MISSING_SHARE * rows)
    .filter((column) => ownStepOf(column, profile) === null)
    .sort((a, b) => b.missing - a.missing);
  if (sparse.length === 0) return [];
  const shares = sparse.map(
    (column) => `${nameOf(column)} (${formatShare(column.missing / rows)})`,
  );
  const message = `Many values are missing from ${someOf(shares)}.`;
  const score = 0.4 + (0.25 * sparse[0].missing) / rows;
  return [
    { kind: 'missing', column: sparse[0].name, message, score, evidence: { topic: 'blanks' } },
  ];
}

function emptyColumns({ columns, rows }: Profile): Scored[] {
  const empty = columns.filter(({ missing }) => rows > 0 && missing === rows);
  if (empty.length === 0) return [];
  const message = `${namesOf(empty)} ${empty.length > 1 ? 'have' : 'has'} no values at all.`;
  return [{ kind: 'missing', column: empty[0].name, message, score: 0.4 }];
}

function gaps(profile: Profile): Scored[] {
  const { gaps: listed = [], gapCount = 0, seriesCount = 1 } = profile.structure ?? {};
  if (gapCount === 0) return [];
  const lead = `The rows have ${counted(gapCount, 'gap')}`;
  if (profile.redacted || listed.length === 0)
    return [{ kind: 'gap', message: `${lead}.`, score: 0.5 }];
  const phrases = new AxisPhrases(profile);
  const { from, to, key } = listed.reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a));
  const which =
    gapCount === 1
      ? key?.length
        ? 'That gap'
        : 'It'
      : listed.length < gapCount
        ? `The longest of the first ${formatCount(listed.length)}`
        : 'The longest';
  const series = key?.length ? `, in ${nameOf({ name: key.join(' / ') })},` : '';
  const message = `${lead}. ${which}${series} spans ${phrases.distance(to - from)} and ends ${phrases.at(to)}.`;
  const lost = listed.reduce((sum, gap) => sum + gap.to - gap.from, 0);
  const share = lost / seriesCount / (phrases.axis.end - phrases.axis.start);
  // The series of a long table often have rows only where something happened.
  const score = faultScoreOf(share, 0.4, seriesCount > 1 ? 0.55 : 0.75);
  return [{ kind: 'gap', message, score, evidence: { key, stretch: [from, to] } }];
}

/** Holes that are no loss of data are good to know, and no more. */
function sampling(profile: Profile): Scored[] {
  const { holidays, slower } = profile.structure?.sampling ?? {};
  const phrases = new AxisPhrases(profile);
  const sentences = [
    holidays &&
      `The rows are working days: weekends are absent, and so are ${counted(holidays, 'short break')} that look like holidays.`,
    slower &&
      `The rows are ${phrases.distance(slower.step)} apart in a stretch that starts ${phrases.at(slower.from)} and ends ${phrases.at(slower.to)}, and ${phrases.distance(phrases.axis.step ?? 0)} apart elsewhere.`,
  ];
  const message = sentences.filter(Boolean).join(' ');
  const evidence: Evidence = slower ? { stretch: [slower.from, slower.to] } : { topic: 'weekdays' };
  return message ? [{ kind: 'sampling', message, score: 0.3, evidence }] : [];
}

function drift({ drift: found }: Profile): Scored[] {
  if (!found?.drifted.length) return [];
  const { drifted } = found;
  const names = namesOf(drifted.map((name) => ({ name })));
  const message = `${names} ${drifted.length > 1 ? 'have' : 'has'} changed since the previous delivery.`;
  return [{ kind: 'drift', column: drifted[0], message, score: 0.9 }];
}

export const DATA_QUALITY_RULES: FindingRule[] = [
  rejectedRows,
  brokenRules,
  drift,
  invalidCells,
  fillValues,
  censoredValues,
  repeatedRows,
  gaps,
  sampling,
  missingCells,
  slowerColumns,
  emptyColumns,
];
