// What a column is for, judged by itself. The axis and the keys of series are marked afterwards.
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { Purpose } from '../../core/profile/structure.js';
import { isNumeric, isPlottable } from '../../core/profile/table.js';
import type { ColumnContext, ColumnAdditions } from '../context/context.js';
import {
  calendarPartOf,
  isIdentifierName,
  isLabelName,
  isRowLabelName,
  isUnitName,
  wordsOf,
} from '../structure/column-names.js';
import { circularStatsOf, turnOf } from './circular.js';

/** So few different texts are categories even in a short table. */
const MAX_FEW_LEVELS = 12;
/** A list of codes is seldom longer. */
const MAX_CODES = 50;
/** Sixteen digits, as on a bank card. Nothing is counted that exactly, and doubles cannot hold much more. */
const MIN_LONG_ID = 1e15;
/** Ids of one kind differ in length by a digit or two. Numbers that span more are amounts. */
const MAX_ID_RATIO = 100;
const CODE_NAMES =
  /\b(flags?|qc|qn|qa|status|type|class|category|cd|mode|group|label|sex|gender|race|ethnicity|occasion|sector|industry|weekday|dow|day of week|region|zone|cluster)$|^(is|has) |\b(flag|qc) /;

const REASONS: Record<Exclude<Purpose, 'measure' | 'axis'>, string> = {
  category: 'codes of categories',
  identifier: 'an identifier',
  text: 'text',
  constant: 'a single value',
};

function purposeOfText({ name, count, type, quality }: ColumnProfile): Purpose {
  const distinct = quality?.distinct ?? count;
  if (count === 0 || (distinct === 1 && count > 1)) return 'constant';
  if (type === 'boolean' || distinct <= count / 2) return 'category';
  if (isIdentifierName(name) || isLabelName(name)) return 'identifier';
  if (distinct < count) return distinct <= MAX_FEW_LEVELS ? 'category' : 'text';
  const isProse = quality?.commonest.some(({ value }) => /\s/.test(String(value)));
  return isProse ? 'text' : 'identifier';
}

function guessForNumbers(context: ColumnContext): ColumnAdditions {
  const { name, type, unit, stats, count, notModelled } = context.column;
  if (!stats || stats.min === stats.max) return { purpose: 'constant' };
  if (type === 'datetime') return { purpose: 'category' };
  if (notModelled) {
    const isCode = isIdentifierName(name) && stats.distinct <= Math.min(MAX_CODES, count / 2);
    return isCode
      ? { purpose: 'category', notModelled: REASONS.category }
      : { purpose: 'identifier' };
  }
  if (unit !== null || type === 'time') return { purpose: 'measure' };
  const words = wordsOf(name);
  const areWhole = (): boolean =>
    type === 'integer' || context.values().every((value) => !(Math.abs(value % 1) > 0));
  const areLongIds =
    type === 'integer' && stats.min >= MIN_LONG_ID && stats.max < MAX_ID_RATIO * stats.min;
  const labelsRows =
    context.index === 0 && type === 'integer' && stats.distinct === count && isRowLabelName(name);
  if (areLongIds || labelsRows || ((isIdentifierName(name) || isLabelName(name)) && areWhole()))
    return { purpose: 'identifier', notModelled: REASONS.identifier };
  if (stats.distinct === 2 && stats.min === 0 && stats.max === 1 && count > 4)
    return { purpose: 'category', notModelled: 'a flag of 0 and 1' };
  if (stats.distinct <= MAX_CODES && CODE_NAMES.test(words) && areWhole())
    return { purpose: 'category', notModelled: REASONS.category };
  if (isUnitName(name) && type === 'integer') {
    const purpose = stats.distinct <= count / 2 ? 'category' : 'identifier';
    return { purpose, notModelled: REASONS[purpose] };
  }
  const part = type === 'integer' && calendarPartOf(name);
  const isYear = part === 'year' && stats.min >= 1000 && stats.max <= 2200;
  if (isYear || (part && /^(month|quarter|week|day|hour)$/.test(words) && stats.max <= 53))
    return { purpose: 'category', notModelled: 'a part of a date' };
  return { purpose: 'measure' };
}

function chosenPurpose(column: ColumnProfile, purpose: Exclude<Purpose, 'axis'>): ColumnAdditions {
  if (!isPlottable(column)) {
    if (purpose !== 'measure') return { purpose };
    const message = `--purpose is ignored: "${column.name}" holds no numbers. Set its type with --type.`;
    return { purpose: purposeOfText(column), warnings: [{ code: 'structure-ignored', message }] };
  }
  if (purpose !== 'measure') return { purpose, notModelled: REASONS[purpose] };
  const varies = column.stats && column.stats.min < column.stats.max;
  return varies && column.type !== 'datetime' ? { purpose, notModelled: undefined } : { purpose };
}

export function analyzePurpose(context: ColumnContext): ColumnAdditions {
  const { column, table } = context;
  const purposes = table.workspace.settings.purpose ?? {};
  const chosen = Object.hasOwn(purposes, column.name) ? purposes[column.name] : undefined;
  if (chosen && chosen !== 'axis') return chosenPurpose(column, chosen);
  if (!isPlottable(column)) return { purpose: purposeOfText(column) };
  const found = guessForNumbers(context);
  const { stats } = column;
  const turn = found.purpose === 'measure' && isNumeric(column) && stats && turnOf(column, stats);
  if (!turn) return found;
  const circular = circularStatsOf(context.values(), turn);
  return { ...found, circular, notModelled: 'directions, which have circular statistics' };
}
