// Which column is to be explained: the one that `target` names, or in records an evident one.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { isNumeric, type Warning } from '../../core/profile/table.js';
import { isCoordinateName, isRowLabelName, wordsOf } from '../structure/column-names.js';
import { distinctOf, isCategory, isMeasure, MAX_LEVELS } from './factors.js';

/** With fewer rows, or fewer of the rarer value, no rate can be told from another. */
const MIN_ROWS = 30;
const MIN_RARER = 5;

/** Names of outcomes, the most certain first. */
const OUTCOME_NAMES = [
  /^(target|outcome|label)( (class|variable|flag|value))?$/,
  /^((is|has|was|did|got|received) )?(callback|hired|surviv(ed?|al)|churn(ed)?|exited|attrition|default(ed)?|diagnosis|fraud(ulent)?|died|death|dead|deceased|mortality|converted|conversion|purchased|clicked|approved|accept(ed|ance)?|admit(ted)?|readmitted|passed|failed|failure|success|spam|malignant|cancell?ed|no show|bankrupt|subscribed|responded|won)( (flag|event|status|label|yn|payment.*))?$/,
  /^(class|y|result|response|left|stroke|diabetes|(heart )?disease|chd|(loan )?status)$|\b(outcome|churn|fraud)$/,
];
/** Flags that describe a record or what was done to it, and are seldom what is to be explained. */
const INPUT_NAMES =
  /\b(sex|gender|male|female|smok\w+|married|minority|foreign|native|urban|rural|drug|placebo|law|policy|member|active|enabled|valid|deleted|weekend|holiday|treat\w*|control|group|train|test|flag|qc)\b|^(is|has|in) /;

/** Names of the amounts that tables are collected to explain, the most certain first. */
const AMOUNT_NAMES = [
  /^(target|outcome|response)$/,
  /^((sale|selling|house|list|unit|annual|monthly|total|median|mean|avg|average) )?(sales|price|salary|wages?|charges|revenue|profit|rent|tip|fare|earnings|yield|mpg|quality)( (usd|eur|gbp))?$/,
];
/** These are as often inputs, so a flag at an end of the table comes before them. */
const LESSER_AMOUNT_NAMES = [/^(y|(\w+ )?(score|rating|strength)|life ?exp(ectancy)?)$/];
/** A shorter word is the start of too many others. */
const MIN_STEM = 4;

export interface Choice {
  column?: ColumnProfile;
  warnings: Warning[];
}

export function isYesOrNo({ type, stats }: ColumnProfile): boolean {
  return type === 'boolean' || (stats?.distinct === 2 && stats.min === 0 && stats.max === 1);
}

function hasTwoValues(column: ColumnProfile): boolean {
  const counts = column.quality?.commonest.map(({ count }) => count) ?? [];
  const isUsable = column.purpose === 'category' || column.purpose === 'measure';
  const isEnough = column.count >= MIN_ROWS && Math.min(...counts) >= MIN_RARER;
  return distinctOf(column) === 2 && column.type !== 'datetime' && isUsable && isEnough;
}

/** Tables that are made for prediction have their outcome last. Those from R, which label their rows, have it first. */
function flagAtAnEnd(columns: ColumnProfile[]): ColumnProfile | undefined {
  const used = columns.filter(({ purpose }) => purpose !== 'identifier' && purpose !== 'constant');
  const ends = isRowLabelName(columns[0].name)
    ? [used, used.toReversed()]
    : [used.toReversed(), used];
  return ends.find(
    ([flag, next]: (ColumnProfile | undefined)[]) =>
      flag &&
      isYesOrNo(flag) &&
      hasTwoValues(flag) &&
      !INPUT_NAMES.test(wordsOf(flag.name)) &&
      // One of a row of flags is one more answer or dummy variable.
      !(next && isYesOrNo(next)),
  )?.[0];
}

function firstNamed(columns: ColumnProfile[], patterns: RegExp[]): ColumnProfile | undefined {
  return patterns.flatMap(
    (names) => columns.findLast(({ name }) => names.test(wordsOf(name))) ?? [],
  )[0];
}

/** The column that the file is named after, as `house_prices.csv` is after `price` and `crime.csv` after `crime_rate`. */
function titleAmong(amounts: ColumnProfile[], { source }: Profile): ColumnProfile | undefined {
  const title = wordsOf(source.name.replace(/\.[^.]*$/, ''));
  const inTitle = amounts.filter(({ name }) => {
    const stem = wordsOf(name).replace(/[sy]$/, '');
    return stem.length >= MIN_STEM && ` ${title}`.includes(` ${stem}`);
  });
  if (inTitle.length === 1) return inTitle[0];
  return amounts.find(
    ({ name }) => title.length >= MIN_STEM && wordsOf(name).startsWith(`${title} `),
  );
}

function evidentOutcome(profile: Profile): ColumnProfile | undefined {
  const { columns } = profile;
  const amounts = columns.filter(
    (column) => isMeasure(column) && column.count >= MIN_ROWS && !isCoordinateName(column.name),
  );
  // An age describes a record, even if nothing else was measured.
  const isOnlyAmount =
    amounts.length === 1 && wordsOf(amounts[0].name) !== 'age' && columns.some(isCategory);
  return (
    firstNamed(columns.filter(hasTwoValues), OUTCOME_NAMES) ??
    firstNamed(amounts, AMOUNT_NAMES) ??
    titleAmong(amounts, profile) ??
    flagAtAnEnd(columns) ??
    (isOnlyAmount ? amounts[0] : firstNamed(amounts, LESSER_AMOUNT_NAMES))
  );
}

function faultOf(column: ColumnProfile): string | undefined {
  if (distinctOf(column) < 2) return 'has fewer than two different values';
  if (column.type === 'datetime' || column.type === 'time') return 'holds dates or times';
  const isTooVaried = !isNumeric(column) && distinctOf(column) > MAX_LEVELS;
  return isTooVaried ? `has over ${MAX_LEVELS} different texts` : undefined;
}

export function targetIgnored(cause: string): Warning {
  return { code: 'target-ignored', message: `--target is ignored: ${cause}.` };
}

export function chooseOutcome(profile: Profile, target?: string): Choice {
  if (!target) return { column: evidentOutcome(profile), warnings: [] };
  const column = profile.columns.find(({ name }) => name === target);
  if (!column) {
    const cause = `there is no column "${target}". Give a name that inspect shows, or none`;
    return { warnings: target === 'none' ? [] : [targetIgnored(cause)] };
  }
  const fault = faultOf(column);
  if (!fault) return { column, warnings: [] };
  return {
    warnings: [targetIgnored(`"${target}" ${fault}. Name a number or a category that varies`)],
  };
}
