import { csvField, csvRecord } from '@csvmill/pipeline';
import { isNumeric, type QueryResult } from './read-rows.js';
import { textOfValue, type QueryValue } from './values.js';

/** A null is an empty field, and an empty text is `""`. */
export async function* toCsv(
  { columns, batches }: QueryResult,
  formulaGuard: boolean,
): AsyncGenerator<string, void> {
  const guards = columns.map((column) => formulaGuard && !isNumeric(column));
  const fieldOf = (value: QueryValue, at: number): string => {
    if (value === null) return '';
    if (typeof value === 'number') return String(value);
    return csvField(textOfValue(value), guards[at]) || '""';
  };
  const names = columns.map(({ name }) => name);
  yield csvRecord(names, formulaGuard);
  // An empty line would be no record.
  for await (const rows of batches) {
    yield rows.map((row) => `${row.map(fieldOf).join() || '""'}\n`).join('');
  }
}
