import type { TableSchema } from '@csvmill/settings';
import type { Violation } from '../../core/profile/rules.js';
import type { RuledColumn } from '../plan/bound-rules.js';
import { fieldNamesOf } from './match-fields.js';

export const NAME_RULES = ['missing-column', 'extra-column', 'column-order', 'column-unit'];

function simplified(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Checks a table's header against a schema: its names by `fieldsMatch`, and its units. */
export function checkNames(schema: TableSchema, columns: RuledColumn[], line: number): Violation[] {
  const { fields, fieldsMatch = 'exact', primaryKey = [] } = schema;
  const matched = columns.filter(({ field }) => field >= 0);
  const unmatched = columns.filter(({ field }) => field < 0);
  const present = new Set(matched.map(({ field }) => field));
  const violations: Violation[] = [];
  const add = (rule: string, column: string, message: string): void =>
    void violations.push({ line, column, value: '', rule, message });

  const mayLack = fieldsMatch === 'superset' || (fieldsMatch === 'partial' && present.size > 0);
  fieldNamesOf(schema).forEach((name, index) => {
    const { constraints, name: written } = fields[index];
    const needed = constraints?.required || [primaryKey].flat().includes(written);
    if (present.has(index) || (mayLack && !needed)) return;
    const alike = unmatched.find((column) => simplified(column.name) === simplified(name));
    const hint = alike ? `, which has "${alike.name}"` : '';
    add('missing-column', name, `is in the schema but not in the file${hint}`);
  });
  if (fieldsMatch !== 'subset' && fieldsMatch !== 'partial') {
    for (const { name } of unmatched)
      add('extra-column', name, 'is in the file but not in the schema');
  }
  const early = matched.findIndex(({ field }, at) => field > matched[at + 1]?.field);
  if (fieldsMatch === 'exact' && early >= 0) {
    const message = `stands before "${matched[early + 1].name}", but after it in the schema; to allow any order, set fieldsMatch to equal`;
    add('column-order', matched[early].name, message);
  }
  for (const { name, field, unit } of matched) {
    // Cells that carry their own units are converted, and so are checked one by one.
    const { unit: stated, bareNumber = true } = fields[field];
    if (unit && stated && unit !== stated && bareNumber)
      add('column-unit', name, `is in "${unit}", but in "${stated}" in the schema`);
  }
  return violations;
}
