// What a reader of the results should know about a sheet, and could not see in its values.
import type { Warning } from '../../../../core/profile/table.js';
import { counted, formatCount } from '../../../../core/text/numbers.js';

/** How often something occurs in a sheet, and the first row in which it does. */
export class Occurrences {
  count = 0;
  firstRow = 0;

  add(row: number, times = 1): void {
    if (this.count === 0) this.firstRow = row;
    this.count += times;
  }
}

export class SheetNotes {
  isHidden = false;
  hiddenColumns = 0;
  /** The first row below an empty stretch that was shortened, and the line that it became. */
  firstMovedRow?: { from: number; to: number };
  readonly hiddenRows = new Occurrences();
  readonly formulasWithoutResult = new Occurrences();
  /** Results of 0 that a program wrote in place of calculating them. */
  formulasWithPlaceholder = new Occurrences();
  /** Plain numbers in a column of percentages. */
  readonly unmarkedPercentages = new Occurrences();
}

const RECALCULATE =
  'Open the workbook in a spreadsheet program and save it, which calculates them.';

export function sheetWarnings(notes: SheetNotes): Warning[] {
  const { hiddenRows, hiddenColumns, formulasWithoutResult, formulasWithPlaceholder } = notes;
  const { from = 0, to = 0 } = notes.firstMovedRow ?? {};
  const some = ({ count, firstRow }: Occurrences, what: string): string =>
    `${counted(count, what)}, from row ${firstRow} on,`;
  const possible: [when: boolean, code: string, message: string][] = [
    [
      notes.isHidden,
      'hidden-sheet',
      'The sheet is hidden in its workbook, and was read all the same. To read only another sheet, use --table.',
    ],
    [
      hiddenRows.count > 0,
      'hidden-rows',
      `The sheet has ${some(hiddenRows, 'hidden row')} read like the others. To leave rows out, delete them.`,
    ],
    [
      hiddenColumns > 0,
      'hidden-columns',
      `The sheet has ${counted(hiddenColumns, 'hidden column')}, read like the others. To leave columns out, delete them.`,
    ],
    [
      formulasWithoutResult.count > 0,
      'formulas-without-result',
      `The sheet has ${some(formulasWithoutResult, 'formula')} with no stored result; such cells count as missing. ${RECALCULATE}`,
    ],
    [
      formulasWithPlaceholder.count > 0,
      'formulas-without-result',
      `The sheet has ${some(formulasWithPlaceholder, 'formula')} with the stored result 0, in a workbook that asks to be recalculated; they were read as 0. ${RECALCULATE}`,
    ],
    [
      notes.unmarkedPercentages.count > 0,
      'mixed-percentages',
      `The sheet has ${some(notes.unmarkedPercentages, 'plain number')} among cells in a percent format, so that a stored 0.5 is 0.5 in one cell and 50% in another. Give the whole column one format.`,
    ],
    [
      from > 0,
      'far-rows',
      `The sheet has cells in row ${formatCount(from)}, far below the others. Most empty rows above it were passed over, so the results call it line ${formatCount(to)}. If the cells are there by mistake, delete them.`,
    ],
  ];
  return possible.filter(([when]) => when).map(([, code, message]) => ({ code, message }));
}
