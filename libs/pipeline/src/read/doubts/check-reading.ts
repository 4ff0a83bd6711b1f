// Checks a table against its file once it has been read. The signs do not depend on the layout, so
// they also show a misreading of one that nobody foresaw.
import type { FileSettings } from '@csvmill/settings';
import type { PartReport } from '../convert/read-part.js';
import type { Plan } from '../plan/plan.js';
import type { TableDescription } from '../types/describe-table.js';
import { rejectedRows, skippedRows } from './dropped-rows.js';
import { numbersOutside } from './numbers-outside.js';
import { cutDecimals, oddFirstRow, shiftedNames, wordsAboveUnnamed } from './odd-top.js';
import { readingOf, type Doubt, type Reading } from './reading.js';
import { datesInSixDigits, unreadValues } from './unread-values.js';
import { unusedZones } from './unused-zones.js';

const SIGNS: ((reading: Reading) => Doubt | Doubt[] | undefined)[] = [
  numbersOutside,
  rejectedRows,
  skippedRows,
  oddFirstRow,
  wordsAboveUnnamed,
  shiftedNames,
  cutDecimals,
  unreadValues,
  datesInSixDigits,
  unusedZones,
];

/** The description with a warning for each sign. A table whose layout is stated is not doubted. */
export function withDoubts(
  description: TableDescription,
  plan: Plan,
  parts: PartReport[],
  settings: FileSettings,
): TableDescription {
  if (plan.stated || plan.rendering?.columns) return description;
  const { table } = description;
  const reading = readingOf(plan, description, parts, settings);
  const warnings = SIGNS.flatMap((sign) => sign(reading) ?? []).map(({ sign, remedy, column }) => ({
    code: 'doubtful-reading',
    message: `${sign}. ${remedy}`,
    ...(column !== undefined && { column }),
  }));
  return { ...description, table: { ...table, warnings: [...warnings, ...table.warnings] } };
}
