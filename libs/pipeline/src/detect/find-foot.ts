// Finds the totals, notes and blank lines at the end of the file, going up from its last record.
import type { Foot } from '../flow/plan.js';
import { isTyped, MISFIT, type Fit } from '../records/habits.js';
import { filledCount, isComment, isNote, isRule } from '../records/line-kinds.js';
import { isBlank, type TextRecord } from '../records/record-reader.js';

const TOTAL_LABEL =
  /^(?:(?:grand|overall|sub)[ -]?)?(?:totals?|sum|mean|average|avg)\b|\btotal\W*$|^(?:summe|gesamt|insgesamt|mittelwert|totale|totaal|totalt|somme|suma|soma|summa|razem|celkem|toplam|moyenne|promedio|итого|всего|合計|合计|总计|總計|합계|σ)/iu;
const REASON = 'below the table';

function isTotal({ cells }: TextRecord, fit: Fit): boolean {
  const label = cells.find((cell) => fit.glancer.at(cell).look === 'text')?.trim() ?? '';
  return TOTAL_LABEL.test(label) && cells.some((cell) => fit.glancer.at(cell).look === 'number');
}

/** `apart`: a blank line or a total stands between this record and the rows. */
function isRemark(record: TextRecord, fit: Fit, apart: boolean): boolean {
  const { cells, count } = record;
  const { width, habits, glancer, hasTypes } = fit;
  const wordy = glancer.at(cells[0]).look === 'text';
  if (isRule(cells)) return count !== width;
  if (!wordy) return false;
  if (width === 1) return hasTypes && (apart || isNote(cells[0]) || isComment(cells));
  const sparse = filledCount(cells) === 1;
  if (count === width && !sparse && fit.fits(cells))
    return apart && isNote(cells[0]) && fit.tally(cells).matches === 0;
  const misplaced = isTyped(habits[0].look) && fit.cost(cells[0], 0) >= MISFIT;
  const valueless = fit.tally(cells).matches === 0;
  if (apart) return sparse || misplaced || valueless;
  return (
    (isNote(cells[0]) && (sparse || count !== width) && (hasTypes || count !== width)) ||
    (misplaced && valueless && sparse)
  );
}

/** `records` are the last of the file, and start at `origin` + their own offsets. */
export function findFoot(
  records: TextRecord[],
  origin: number,
  size: number,
  fit: Fit,
  skipsText: boolean,
): Foot {
  const offsetOf = (at: number): number =>
    at < records.length ? origin + records[at].start : size;
  const isGap = (record: TextRecord): boolean =>
    isBlank(record) || (isRule(record.cells) && record.count !== fit.width);
  const lastRow = records.findLastIndex(
    (record) =>
      !isGap(record) &&
      !isTotal(record, fit) &&
      !(record.padded && /^\p{Cc}*$/u.test(record.cells.join(''))) &&
      !(skipsText && isRemark(record, fit, true)),
  );
  let end = records.findLastIndex((record) => !isBlank(record)) + 1;
  if (!skipsText) return { dataEnd: offsetOf(end), reason: REASON };

  // Of what may be a footer, lines that cling to the rows need better reasons than those set apart.
  let start = lastRow + 1;
  while (
    start < end &&
    !isGap(records[start]) &&
    !isTotal(records[start], fit) &&
    !records[start].padded &&
    !isRemark(records[start], fit, false)
  )
    start++;
  if (start === 0 && origin + (records[0]?.start ?? 0) > 0 && lastRow < 0 && !fit.hasTypes)
    start = end;
  const totals = records.slice(start, end).filter((record) => isTotal(record, fit));
  if (totals.length === 0) return { dataEnd: offsetOf(Math.min(start, end)), reason: REASON };
  end = records.indexOf(totals[totals.length - 1]) + 1;
  const rows = totals.map(({ cells }) => cells);
  return { dataEnd: offsetOf(start), reason: REASON, totals: { rows, end: offsetOf(end) } };
}
