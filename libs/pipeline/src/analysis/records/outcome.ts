// How an outcome differs by each other column, taken one at a time.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { Outcome, OutcomeEffect } from '../../core/profile/records.js';
import { isNumeric } from '../../core/profile/table.js';
import { formatCount } from '../../core/text/numbers.js';
import { rangeOf } from '../../stats/arrays/reductions.js';
import { crossTableOf, tauOf } from '../../stats/relations/cross-table.js';
import { isFollowUp, wordsOf } from '../structure/column-names.js';
import { areAlike, distinctOf, isCategory, isMeasure } from './factors.js';
import type { Factor, RecordSample } from './factors.js';
import { categoryResponse, numberResponse, type Comparison, type Response } from './responses.js';

/** Bounds the size of the profile. Weaker effects are seldom read. */
const MAX_EFFECTS = 20;
/** Bounds the pairs that are compared to find columns that say the same. */
const MAX_COMPARED = 30;
/** The p-values allow for the number of columns, so this is the level for the whole table. */
const NOTABLE_P = 0.01;
/** Rates of 46% and 54% in two halves of a table explain about this much. */
const NOTABLE_SHARE = 0.005;
/** Of two columns that say much the same, the later is reported only if the earlier explains less than this of it. */
const MIN_SHARE_OF_ALIKE = 0.8;
/** Rounding moves a few rows to the next band when a measure is converted to another unit. */
const MIN_CONVERSION_TAU = 0.97;

/** Bands explain more than this of an outcome that was cut from their measure, as only one holds the limit. */
const MIN_CUT_SHARE = 0.5;
/** Groups that differ by nature leave more than this share of the range between them. */
const MAX_CUT_GAP = 0.02;

/** An effect that keeps less than this share of itself within the groups of the strongest was mostly that one. */
const MIN_OWN_SHARE = 0.1;
/** So was one whose remainder fails even the usual test. */
const MAX_OWN_P = 0.05;

/** Five bands explain no more than this even of the measure that they were cut from. */
const MIN_FORM_SHARE = 0.96;

interface Candidate extends Comparison {
  factor: Factor;
}

function responseOf(column: ColumnProfile, sample: RecordSample): Response | null {
  const hasClasses = distinctOf(column) === 2 || !isNumeric(column) || isCategory(column);
  if (!hasClasses) return numberResponse(column, sample.valuesOf(column));
  const factor = sample.levelsOf(column);
  return factor && categoryResponse(factor);
}

/** Whether another measure ranks the rows as the outcome does, as its logarithm or a conversion would. */
function haveSameRows(outcome: Factor, other: Factor): boolean {
  return isMeasure(other.column) && tauOf(crossTableOf(other, outcome)) >= MIN_CONVERSION_TAU;
}

/** Whether a column is the outcome once more: by its name, as `min price` is of `price`, or by leaving nothing to explain. */
function isFormOf(
  outcome: ColumnProfile,
  other: ColumnProfile,
  { explained }: Comparison,
): boolean {
  const sharesName = ` ${wordsOf(other.name)} `.includes(` ${wordsOf(outcome.name)} `);
  return (
    isMeasure(outcome) &&
    isMeasure(other) &&
    explained >= (sharesName ? MIN_CUT_SHARE : MIN_FORM_SHARE)
  );
}

/** Whether a yes-or-no outcome only says on which side of a limit a measure lies, as "low weight" does. */
function isCutFrom(outcome: ColumnProfile, measure: ColumnProfile, sample: RecordSample): boolean {
  const sides = isMeasure(measure) && sample.levelsOf(outcome);
  if (!sides || sides.size !== 2) return false;
  const values = sample.valuesOf(measure);
  const [lower, upper] = [1, 2]
    .map((code) =>
      rangeOf(values.filter((value, row) => sides.codes[row] === code && value === value)),
    )
    .sort(([a], [b]) => a - b);
  const gap = upper[0] - lower[1];
  return gap >= 0 && gap <= MAX_CUT_GAP * (upper[1] - lower[0]);
}

/** The strongest first, each with the others that say much the same. */
function withAlike(candidates: Candidate[]): Candidate[][] {
  const strongest = candidates.toSorted((a, b) => b.explained - a.explained).slice(0, MAX_COMPARED);
  const sets: Candidate[][] = [];
  for (const candidate of strongest) {
    const set = sets.find(([first]) => areAlike(first.factor, candidate.factor));
    if (set) set.push(candidate);
    else sets.push([candidate]);
  }
  return sets
    .map((set) => {
      const inOrder = candidates.filter((candidate) => set.includes(candidate));
      const least = MIN_SHARE_OF_ALIKE * set[0].explained;
      const reported = inOrder.find(({ explained }) => explained >= least) ?? set[0];
      return [reported, ...inOrder.filter((candidate) => candidate !== reported)];
    })
    .sort(([a], [b]) => b.explained - a.explained);
}

function effectOf(
  [reported, ...alike]: Candidate[],
  tests: number,
  rest: Response | null,
): OutcomeEffect {
  const { factor, explained, groups } = reported;
  const p = Math.min(1, reported.p * tests);
  const own = rest?.compare(factor);
  return {
    by: factor.column.name,
    alike: alike.map((other) => other.factor.column.name),
    explained,
    p,
    notable: p < NOTABLE_P && explained >= NOTABLE_SHARE,
    followsFirst:
      own && (own.explained < MIN_OWN_SHARE * explained || own.p > MAX_OWN_P) ? true : undefined,
    groups,
  };
}

/** Null if the column's texts are too long to be classes. At most `maxColumns` others are tried. */
export function outcomeOf(
  profile: Profile,
  column: ColumnProfile,
  sample: RecordSample,
  maxColumns: number,
): Omit<Outcome, 'guessed'> | null {
  const response = responseOf(column, sample);
  if (!response) return null;
  const others = profile.columns.filter(
    (other) =>
      other !== column &&
      (isCategory(other) || isMeasure(other)) &&
      !isFollowUp(other.name, profile.columns),
  );
  const bands = response.summary.kind === 'number' && isMeasure(column) && sample.factorOf(column);
  const all = others.slice(0, maxColumns).flatMap((other): Candidate[] => {
    const factor = sample.factorOf(other);
    if (!factor || factor.size < 2) return [];
    const comparison = response.compare(factor);
    const converts = bands
      ? haveSameRows(bands, factor)
      : comparison.explained > MIN_CUT_SHARE && isCutFrom(column, other, sample);
    return [
      {
        factor,
        ...comparison,
        recodes: comparison.recodes || converts || isFormOf(column, other, comparison),
      },
    ];
  });
  const candidates = all.filter(({ recodes, groups }) => !recodes && groups.length > 1);
  const sets = withAlike(candidates).slice(0, MAX_EFFECTS);
  const rest = sets.length > 1 ? response.apartFrom(sets[0][0].factor) : null;
  const notes = [
    sample.rows.length < profile.rows &&
      `The groups are those of a sample of ${formatCount(sample.rows.length)} rows.`,
    others.length > maxColumns &&
      `Only the first ${maxColumns} of ${formatCount(others.length)} columns were tried.`,
  ];
  return {
    column: column.name,
    ...response.summary,
    count: column.count,
    alike: all.filter(({ recodes }) => recodes).map(({ factor }) => factor.column.name),
    effects: sets.map((set, at) => effectOf(set, candidates.length, at > 0 ? rest : null)),
    notes: notes.filter((note) => note !== false),
  };
}
