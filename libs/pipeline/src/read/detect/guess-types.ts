// The first guess at the columns' types. A wrong one costs only time: the file is read again.
import type { FileSettings } from '@csvmill/settings';
import { readPart } from '../convert/read-part.js';
import type { Conversion } from '../plan/conversion.js';
import type { Plan } from '../plan/plan.js';
import type { ColumnHint } from '../records/column-hints.js';
import { chooseTypes } from '../types/choose-types.js';
import { surveyOf } from '../types/survey.js';

/**
 * Read for each `COLUMNS_PER_GUESS` columns. More avoids some second reads, but slows every file.
 */
const GUESS_BYTES = 1 << 16;
const COLUMNS_PER_GUESS = 200;

/** Good enough to read the first rows quickly. Sentinels show only in a column read as numbers. */
export function roughConversion({ kind }: ColumnHint): Conversion {
  if (kind === 'date') return { kind: 'datetime', order: 'ymd', numbers: 'invalid' };
  if (kind !== 'number') return { kind: 'text', naIsValue: false };
  return { kind: 'number', decimal: '.', unit: '', wholeOnly: false, sentinels: [] };
}

/**
 * Reads the first rows and chooses the types, in the same way as is later done for the whole file.
 */
export function withGuessedTypes(plan: Plan, settings: FileSettings): Plan {
  const { dataStart, names } = plan.head;
  const bytes = GUESS_BYTES * Math.ceil(names.length / COLUMNS_PER_GUESS);
  const { report } = readPart(
    plan,
    [dataStart, Math.min(plan.text.size, dataStart + bytes)],
    settings,
  );
  const choices = chooseTypes(plan, surveyOf(plan, [report]), settings);
  return { ...plan, conversions: choices.map(({ conversion }) => conversion) };
}
