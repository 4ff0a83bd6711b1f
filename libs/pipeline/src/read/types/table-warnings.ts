import type { FileSettings } from '@csvmill/settings';
import { groupedBy } from '../../core/lists/grouped-by.js';
import { isFormula } from '../../core/text/csv-text.js';
import type { Plan } from '../plan/plan.js';
import type { DetectedSetting, TableColumn, Warning } from '../../core/profile/table.js';
import { counted } from '../../core/text/numbers.js';
import type { TypeChoice } from './choice.js';
import type { Survey } from './survey.js';

/** Keeps a reason to one line in a wide table. */
const MAX_NAMED = 3;

export function tableWarnings(
  plan: Plan,
  survey: Survey,
  names: string[],
  settings: FileSettings,
): Warning[] {
  const { rejected, repaired, footer } = survey;
  const unknown = [
    ...Object.keys({ ...settings.type, ...settings.unit }),
    ...settings.serialDates,
  ].filter((name) => !names.includes(name));
  const possible: [when: boolean, code: string, message: string][] = [
    [
      rejected > 0,
      'rows-rejected',
      `Left out ${counted(rejected, 'row')} that could not be repaired. Find the text in issues.csv and mend it in the file; if many rows are affected, check --delimiter and --quote.`,
    ],
    [
      repaired > 0,
      'rows-repaired',
      `Repaired ${counted(repaired, 'damaged row')}. Check the original text in issues.csv.`,
    ],
    [
      footer > 0,
      'footer-skipped',
      `Skipped ${counted(footer, 'line')} of totals, notes or another table below the data, as issues.csv lists. To read them as rows, use --no-footer.`,
    ],
    [
      unknown.length > 0,
      'unknown-column',
      `A type or a unit is set for ${unknown.map((name) => `"${name}"`).join(', ')}, but the file has no such column. Check the spelling in --type, --unit or --serial-dates.`,
    ],
  ];
  return [
    ...plan.warnings,
    ...possible.filter(([when]) => when).map(([, code, message]) => ({ code, message })),
  ];
}

export function columnWarnings(
  column: TableColumn,
  choice: TypeChoice,
  formulas: number,
  settings: FileSettings,
): Warning[] {
  const { name, invalid, type } = column;
  const warnings = [...choice.warnings];
  if (invalid > 0) {
    const message = `has ${counted(invalid, 'cell')} that cannot be read as ${type} and ${invalid === 1 ? 'was' : 'were'} left out, as issues.csv lists. Mend the file, or change --missing-markers or --type.`;
    warnings.push({ code: 'invalid-cells', message });
  }
  if (settings.formulaGuard && (formulas > 0 || isFormula(name))) {
    const message = `has text that a spreadsheet would run as a formula; in the CSV files it got a leading apostrophe. To write it as it is, use --no-formula-guard.`;
    warnings.push({ code: 'formula-guarded', message });
  }
  return warnings.map(({ code, message }) => ({
    code,
    message: `Column "${name}" ${message}`,
    column: name,
  }));
}

/** The columns' decisions, those that are alike in one entry. */
export function columnDecisions(choices: TypeChoice[], names: string[]): DetectedSetting[] {
  const all = choices.flatMap(({ decisions = [] }, column) =>
    decisions.map((decision) => ({ decision, name: names[column] })),
  );
  return groupedBy(all, ({ decision }) => JSON.stringify(decision)).map((group) => {
    const [{ decision }] = group;
    const columns = group.map(({ name }) => name);
    const more = columns.length > MAX_NAMED ? ` and ${columns.length - MAX_NAMED} more` : '';
    return {
      ...decision,
      reason: `in ${columns.slice(0, MAX_NAMED).join(', ')}${more}: ${decision.reason}`,
    };
  });
}
