// Whether a row under the first row of names belongs to the header, and what that costs on the scale of
// line-costs.ts.
import type { RowScorer } from '../records/column-hints.js';
import { filledCount } from '../records/line-kinds.js';
import { isBlank, type TextRecord } from '../records/record-reader.js';
import { indexNameCount, roleOf } from '../records/header-rows.js';
import { hasValues, isKeyAndValue, type SampledColumns } from './body/find-body.js';
import { numbersAsNames } from './header/numbers-as-names.js';
import { isCompletedBy, isRowOfNames, isStacked, labelsGroups } from './header/stacked-names.js';

/** Each further row of names costs a little, so that the shorter header wins a tie. */
const STACKED_ROW_COST = 0.15;
/** A lone label that `isStacked` did not take for a title supports the names below it. */
const LONE_LABEL_COST = -0.2;
/** Two cells that fit the gaps of the names below: just cheaper than a setting, so it is warned of. */
const TWO_LABELS_COST = 0.05;
/** A row that tells repeated names apart, or completes them with numbers, belongs to them. */
export const COMPLETING_ROW_COST = -0.4;

/** Whether a row of words is part of the header whose rows so far are `rows`. */
function continuesNames(rows: TextRecord[], row: TextRecord, scorer: RowScorer): boolean {
  const filled = rows.filter((record) => !isBlank(record));
  const apart = isBlank(rows[rows.length - 1]);
  const upper = filled[filled.length - 1];
  if (isStacked(upper, row, scorer, apart)) return true;
  // Below two rows of a header, a third needs no support from the one above it, which may hold codes.
  const { matches, mismatches } = scorer.tally(row.cells);
  const isAllWords = matches === 0 && mismatches > 1 && isRowOfNames(row, scorer);
  return filled.length > 1 && !apart && upper.count === row.count && isAllWords;
}

/** Whether a row names the columns of the row labels. A heading of some rows would have others like it. */
export function namesIndex(rows: TextRecord[], row: TextRecord, columns: SampledColumns): boolean {
  const count = indexNameCount([...rows, row].map(({ cells }) => cells));
  return (
    count > 0 &&
    !hasValues(row, columns.scorer.classifier) &&
    rows.every(({ cells }) => roleOf(cells, rows[0].cells) === 'names') &&
    columns.rows.every(({ start, cells }) => start <= row.start || filledCount(cells) > count)
  );
}

/** The cost of one more row of names under `rows`; undefined if it cannot be one. */
export function costOfStacking(
  rows: TextRecord[],
  row: TextRecord,
  columns: SampledColumns,
): number | undefined {
  const { scorer } = columns;
  const { width, classifier, hints } = scorer;
  const upper = rows[rows.length - 1];
  if (!continuesNames(rows, row, scorer)) {
    const completes =
      upper.count === row.count &&
      !hasValues(upper, classifier) &&
      isCompletedBy(upper.cells, row.cells, hints) &&
      numbersAsNames(row, columns) !== undefined;
    return completes ? COMPLETING_ROW_COST : undefined;
  }
  if (labelsGroups(upper.cells, row.cells, hints)) return COMPLETING_ROW_COST;
  if (rows.length > 1 || width <= 2) return STACKED_ROW_COST;
  if (filledCount(rows[0].cells) === 1) return LONE_LABEL_COST;
  return isKeyAndValue(rows[0], classifier) ? TWO_LABELS_COST : STACKED_ROW_COST;
}
