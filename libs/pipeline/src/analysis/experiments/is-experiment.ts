// Whether a design is one that somebody planned. Observed records, calendars and cross tables can have
// the same shape, so the names or an evenness beyond chance must speak for it.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { isNumeric } from '../../core/profile/table.js';
import { cellCountOf, rowsByCell } from '../../stats/experiments/factor.js';
import { calendarPartOf } from '../structure/column-names.js';
import { isEvenByDesign, largestCellOf } from './balance.js';
import type { Candidate } from './candidates.js';
import { isAmountLevel, isFrequencyName, isRangeLevel } from './design-names.js';
import type { Design } from './find-design.js';

/** With more, few designs have rows in every combination. */
const MAX_TREATMENTS = 7;
/** A table with more measures describes its rows, and does not ask one question of them. */
const MAX_RESPONSES = { named: 8, unnamed: 4 };
/** Equal groups of more rows come from sampling or logging more often than from an experiment. */
const MAX_REPLICATES = { named: 200, unnamed: 50 };
/** A field trial is repeated in a few years. More make a history. */
const MAX_YEARS = 4;
/** A single column with more levels, and no telling name, lists things that were each sampled a few times. */
const MAX_LONE_LEVELS = 8;

/** A plain `day`, `week` or `hour` is left out, as it often counts the time since a treatment. */
function isCalendar({ name, type }: ColumnProfile): boolean {
  const part = calendarPartOf(name);
  const isMonth = part === 'month' && !/period/i.test(name);
  return type === 'datetime' || type === 'time' || part === 'year' || part === 'quarter' || isMonth;
}

/** Whether the rows follow dates, or a scale that is no part of the design. */
function isCourse({ treatments, blocks, subject }: Design, profile: Profile): boolean {
  const isTrial = treatments.some(({ named }) => named === 'treatment');
  const isDated = treatments.some(
    ({ column, levels }) => isCalendar(column) && !(isTrial && levels.length <= MAX_YEARS),
  );
  const parts = [...treatments, ...blocks, subject].map((factor) => factor?.name);
  const axis = profile.structure?.axis;
  if (axis?.kind === 'time' && !isTrial) return true;
  return isDated || Boolean(axis?.columns.some((name) => !parts.includes(name)));
}

/** One row for each combination is also what a summary by categories looks like. */
function isCrossTable(
  { treatments, blocks, subject }: Design,
  responses: ColumnProfile[],
): boolean {
  if (blocks.length > 0 || subject?.named) return false;
  if (largestCellOf(subject ? [subject, ...treatments] : treatments) > 1) return false;
  if (responses.some(({ name }) => isFrequencyName(name))) return true;
  const isTwoLevel = treatments.every(({ levels }) => levels.length === 2);
  return (
    !isTwoLevel && !treatments.some(({ named, levels }) => named || levels.every(isAmountLevel))
  );
}

function hasOtherCategories({ misfits }: Design, { columns, rows }: Profile): boolean {
  const isIncomplete = ({ purpose, count }: ColumnProfile): boolean =>
    purpose === 'category' && count < rows;
  return misfits.length > 0 || columns.some(isIncomplete);
}

/** Whether a column whose name says nothing makes an experiment by itself. A measure needs equal groups. */
function mayStandAlone(factor: Candidate): boolean {
  const { levels, codes, column } = factor;
  const isEqual = largestCellOf([factor]) * levels.length === codes.length;
  return levels.length <= MAX_LONE_LEVELS && (isEqual || column.purpose !== 'measure');
}

export function isExperiment(
  design: Design,
  responses: ColumnProfile[],
  profile: Profile,
): boolean {
  const { treatments, blocks, subject, misfits } = design;
  if (treatments.length === 0 || treatments.length > MAX_TREATMENTS) return false;
  if (isCourse(design, profile) || isCrossTable(design, responses)) return false;
  // To leave out a treatment, a subject or a time would test the rest against the wrong error.
  if (misfits.some(({ named, column }) => named || isNumeric(column) || isCalendar(column)))
    return false;

  const isNamed = treatments.some(({ named }) => named);
  const evidence = isNamed ? 'named' : 'unnamed';
  const units = subject ? [subject, ...treatments] : treatments;
  if (responses.length > MAX_RESPONSES[evidence]) return false;
  if (largestCellOf(units) > MAX_REPLICATES[evidence]) return false;
  if (isNamed) return misfits.length <= treatments.length;
  if (hasOtherCategories(design, profile)) return false;
  if (treatments.some(({ levels }) => levels.some(isRangeLevel))) return false;
  const isLone = treatments.length === 1 && !subject && blocks.length === 0;
  if (isLone && !mayStandAlone(treatments[0])) return false;
  const isFilled = rowsByCell(treatments).length === cellCountOf(treatments);
  const hasUnits = subject?.named === 'subject' || blocks.length > 0;
  const isFraction = treatments.every((factor) => isEvenByDesign([factor])) && !isFilled;
  const isEven = isEvenByDesign(treatments) || (isFraction && largestCellOf(treatments) === 1);
  return isEven || (hasUnits && treatments.some((factor) => isEvenByDesign([factor])));
}
