// Whole numbers that name or count rows measure nothing, and a model of them would mislead.
import type { TableColumn } from '../profile/table.js';

const LEAST_STEPS = 4;
/** Counters skip deleted rows and start again for each group. */
const MOST_OTHER_STEPS = 0.1;
const ID_WORDS = /(^|[^a-z])(id|uid|uuid|key|code|zip|zipcode|postcode|fips)$|^id[^a-z]/i;
const CAMEL_CASE_ID = /[a-z](Id|ID)$/;

function countsBy(step: number, values: Float64Array, count: number): boolean {
  let allowed = Math.floor(MOST_OTHER_STEPS * (count - 1));
  let previous = NaN;
  for (let row = 0; row < values.length && allowed >= 0; row++) {
    const value = values[row];
    if (value !== value) continue;
    if (value - previous !== step && previous === previous) allowed--;
    previous = value;
  }
  return count > LEAST_STEPS && allowed >= 0;
}

export function isIdentifierName(name: string): boolean {
  return ID_WORDS.test(name) || CAMEL_CASE_ID.test(name);
}

/** What a column is, if it is no measurement. */
export function identifierKind(column: TableColumn, values: Float64Array): string | null {
  if (column.type !== 'integer' || column.unit !== null) return null;
  if (isIdentifierName(column.name)) return 'an identifier';
  const counts = countsBy(1, values, column.count) || countsBy(-1, values, column.count);
  return counts ? 'a row counter' : null;
}
