// What the way a sheet stores a column's cells rules out, before its type is inferred from their text.
import { totalOf } from '../convert/column-type-counts.js';
import type { StoredCells } from '../plan/rendering.js';
import { wordsOfName, type ColumnFacts, type ColumnWarning } from './choice.js';
import { DATE_NAME } from './serial-dates.js';

/** Whether every present cell is text that consists of digits, as postcodes and part numbers are. */
function holdsDigitTexts({ typeCounts }: ColumnFacts, { numbers }: StoredCells): boolean {
  const { counts, words, units, groupings, cellTypes } = typeCounts;
  const present = counts.cells - counts.blanks - totalOf(words.missing);
  const integers = totalOf(cellTypes.filter(([type]) => type === 'integer'));
  const areDates = counts.compactDates === present;
  return (
    !numbers &&
    !areDates &&
    present > 0 &&
    integers === present &&
    units.length + groupings.length === 0
  );
}

const DIGITS_WARNING: ColumnWarning = {
  code: 'numbers-stored-as-text',
  message:
    'has digits that the sheet stores as text, and so was kept as text. If they are numbers or dates, give the column that type with --type.',
};

export function withStoredTypes(
  column: ColumnFacts,
  index: number,
  sheet: StoredCells[] = [],
): ColumnFacts {
  const stored = sheet.at(index);
  if (!stored) return column;
  // A program that stores every cell as text says nothing by it.
  if (!column.forced && holdsDigitTexts(column, stored) && sheet.some(({ numbers }) => numbers))
    return { ...column, forced: 'text', warnings: [DIGITS_WARNING] };
  const { typeCounts } = column;
  const isQuantity = stored.numbers && !column.forced && !DATE_NAME.test(wordsOfName(column.name));
  const compactDates = isQuantity ? 0 : typeCounts.counts.compactDates;
  return {
    ...column,
    typeCounts: { ...typeCounts, counts: { ...typeCounts.counts, compactDates } },
    storedDecimal: stored.fractions,
  };
}
