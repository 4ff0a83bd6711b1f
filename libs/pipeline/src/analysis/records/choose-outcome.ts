// Which column is to be explained: the one that `target` names, or in records an evident one.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { isNumeric, type Warning } from '../../core/profile/table.js';
import { wordsOf } from '../structure/column-names.js';
import { distinctOf, MAX_LEVELS } from './factors.js';

/** With fewer rows, or fewer of the rarer value, no rate can be told from another. */
const MIN_ROWS = 30;
const MIN_RARER = 5;

/** Names of outcomes, the most certain first. */
const OUTCOME_NAMES = [
  /^(target|outcome|label)( (class|variable|flag|value))?$/,
  /^((is|has|was|did) )?(surviv(ed|al)|churn(ed)?|exited|attrition|default(ed)?|diagnosis|fraud(ulent)?|died|death|dead|deceased|mortality|converted|conversion|purchased|clicked|approved|accepted|admit(ted)?|readmitted|passed|failed|failure|success|spam|malignant|cancell?ed|no show|bankrupt|subscribed|responded|won)( (flag|event|status|label|yn|payment.*))?$/,
  /^(class|y|result|response|left|stroke|diabetes|(heart )?disease|chd|loan status)$|\b(outcome|churn|fraud)$/,
];
/** Flags that describe a record, and are seldom what is to be explained. */
const INPUT_NAMES =
  /\b(sex|gender|male|female|smok\w+|married|member|active|enabled|valid|deleted|weekend|holiday|treat\w*|control|group|train|test|flag|qc)\b|^(is|has|in) /;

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

/** Tables that are made for prediction have their outcome at one end, and their inputs between. */
function flagAtAnEnd(columns: ColumnProfile[]): ColumnProfile | undefined {
  const used = columns.filter(({ purpose }) => purpose !== 'identifier' && purpose !== 'constant');
  const flags = used.filter(isYesOrNo);
  const flag = flags.at(-1);
  if (!flag || !hasTwoValues(flag) || INPUT_NAMES.test(wordsOf(flag.name))) return undefined;
  // The last of a row of flags is one more answer or dummy variable.
  const isLast = flag === used.at(-1) && flags.at(-2) !== used.at(-2);
  return isLast || (flag === used[0] && flags.length === 1) ? flag : undefined;
}

function evidentOutcome({ columns }: Profile): ColumnProfile | undefined {
  const candidates = columns.filter(hasTwoValues);
  for (const names of OUTCOME_NAMES) {
    const named = candidates.findLast(({ name }) => names.test(wordsOf(name)));
    if (named) return named;
  }
  return flagAtAnEnd(columns);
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
