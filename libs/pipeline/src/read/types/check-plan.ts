// Checks a plan against what reading the whole file showed. The checks run in order, since the
// counts from a part that was cut in the wrong place cannot be trusted.
import type { FileSettings } from '@csvmill/settings';
import { endedAt } from '../blocks/table-end.js';
import { rangeOf, type PartReport } from '../convert/read-part.js';
import type { Plan } from '../plan/plan.js';
import type { ColumnHint } from '../records/column-hints.js';
import type { TypeChoice } from './choice.js';
import { chooseTypes } from './choose-types.js';
import { surveyOf, type Survey } from './survey.js';
import { addsUp } from './totals.js';

/** One row with a surplus word is more likely damaged. */
const MIN_ROWS_WITH_REMARKS = 2;

/** A part must start where the one before it stopped, and lie within the table if the table ended. */
function reviseRanges(plan: Plan, parts: PartReport[], settings: FileSettings): Plan | undefined {
  const { starts } = plan;
  const [, end] = rangeOf(plan, starts.length - 1);
  for (const [part, { stop, endsAt }] of parts.entries()) {
    const isLast = part === parts.length - 1;
    if (endsAt !== undefined && (!isLast || stop < end)) return endedAt(plan, endsAt, settings);
    if (isLast || stop === starts[part + 1]) continue;
    // A part that starts within a record soon finds the true boundaries, so later stops are good guesses.
    const later = parts
      .slice(part, -1)
      .map((other) => other.stop)
      .filter((start) => start >= stop && start < end);
    return {
      ...plan,
      starts: [...starts.slice(0, part + 1), ...new Set(later.sort((a, b) => a - b))],
    };
  }
  return undefined;
}

/** Rows that end in a word such as `Provisional` are kept, with an unnamed column for it. */
function withRemarksColumn(plan: Plan, parts: PartReport[]): Plan | undefined {
  const { head, conversions, rules } = plan;
  const rows = parts.reduce((sum, { withRemarks = 0 }) => sum + withRemarks, 0);
  if (rows < MIN_ROWS_WITH_REMARKS || rules) return undefined;
  const hint: ColumnHint = {
    kind: 'text',
    neverBlank: false,
    mixed: false,
    whole: null,
    range: null,
    words: [],
  };
  return {
    ...plan,
    head: {
      ...head,
      names: [...head.names, ''],
      units: [...head.units, ''],
      hints: [...head.hints, hint],
      minCells: head.minCells ?? head.names.length,
    },
    conversions: [...conversions, { kind: 'text', naIsValue: false }],
  };
}

/** A last row that is labelled as a total, but does not add up, is a row. */
function withTotalKept(
  plan: Plan,
  parts: PartReport[],
  survey: Survey,
  settings: FileSettings,
): Plan | undefined {
  const { totals, reason, metadata } = plan.foot;
  const endedEarlier = parts.some(({ endsAt }) => endsAt !== undefined);
  if (!totals || endedEarlier || addsUp(totals.rows, plan, survey, settings)) return undefined;
  const message =
    'The last row is labelled as a total but does not add up, so it was kept as a row. ' +
    'If it is a total, check the figures above it or remove it.';
  return {
    ...plan,
    foot: { dataEnd: totals.end, reason, metadata },
    warnings: totals.isUnlabelled
      ? plan.warnings
      : [...plan.warnings, { code: 'total-kept', message }],
  };
}

/** What a plan that was right has yielded. */
export interface Confirmation {
  survey: Survey;
  choices: TypeChoice[];
}

/** Gives the plan to read the file with again, unless this one was right. */
export function checkPlan(
  plan: Plan,
  parts: PartReport[],
  settings: FileSettings,
): { revised: Plan } | Confirmation {
  const recut = reviseRanges(plan, parts, settings);
  if (recut) return { revised: recut };

  const widened = withRemarksColumn(plan, parts);
  if (widened) return { revised: widened };

  const survey = surveyOf(plan, parts);
  const choices = chooseTypes(plan, survey, settings);
  const conversions = choices.map(({ conversion }) => conversion);
  if (JSON.stringify(conversions) !== JSON.stringify(plan.conversions))
    return { revised: { ...plan, conversions } };

  const withTotal = withTotalKept(plan, parts, survey, settings);
  return withTotal ? { revised: withTotal } : { survey, choices };
}
