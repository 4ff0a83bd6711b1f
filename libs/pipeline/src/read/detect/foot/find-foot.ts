// Finds the totals, notes and blank lines at the end of the file.
import type { Foot } from '../../plan/plan.js';
import { isTyped, type RowScorer } from '../../records/column-hints.js';
import {
  filledCount,
  isComment,
  isFilled,
  isProse,
  isRule,
  isSettingKey,
  startsAsNote,
} from '../../records/line-kinds.js';
import { isBlank, type TextRecord } from '../../records/record-reader.js';
import { MEAN_LABEL, STATISTIC_LABEL, SUM_LABEL } from '../../records/summary-labels.js';

/** So many rows show what all rows have. */
const MIN_ROWS_ABOVE = 3;
const REASON = 'below the table';

function hasLabel(labels: RegExp, { cells }: TextRecord, scorer: RowScorer): boolean {
  const label =
    cells.find((cell) => scorer.classifier.classify(cell).kind === 'text')?.trim() ?? '';
  return (
    labels.test(label) && cells.some((cell) => scorer.classifier.classify(cell).kind === 'number')
  );
}

/** A blank line, a line of padding, or a horizontal rule such as `-----`. */
function isGap(record: TextRecord, scorer: RowScorer): boolean {
  const drawn = isRule(record.cells) && record.count !== scorer.width;
  return isBlank(record) || drawn || (record.padded && /^\p{Cc}*$/u.test(record.cells.join('')));
}

function isTotal(record: TextRecord, scorer: RowScorer): boolean {
  return hasLabel(SUM_LABEL, record, scorer) || hasLabel(MEAN_LABEL, record, scorer);
}

/**
 * Whether a record is a total, or a row such as `Min` or `SD` that stands with one. The latter must
 * follow a total or a gap, as the last row of the table may be that of a person called Max.
 */
function isSummary(records: TextRecord[], at: number, scorer: RowScorer): boolean {
  if (isTotal(records[at], scorer)) return true;
  if (!hasLabel(STATISTIC_LABEL, records[at], scorer)) return false;
  const opens = (record: TextRecord): boolean => isGap(record, scorer) || isTotal(record, scorer);
  const belongs = (record: TextRecord | undefined): boolean =>
    record !== undefined && (opens(record) || hasLabel(STATISTIC_LABEL, record, scorer));
  let [first, last] = [at, at];
  while (belongs(records[first - 1])) first--;
  while (belongs(records[last + 1])) last++;
  return (
    records.slice(first, at).some(opens) &&
    records.slice(first, last + 1).some((record) => isTotal(record, scorer))
  );
}

/** Words in a later cell, on a line that lacks the value which begins every row. */
function isIndentedRemark({ cells }: TextRecord, scorer: RowScorer): boolean {
  const [{ kind, neverBlank }] = scorer.hints;
  const { matches, mismatches } = scorer.tally(cells);
  const text = cells.find(isFilled) ?? '';
  const isRemark = startsAsNote(text) || (mismatches > 0 && (neverBlank || isProse(text)));
  const isLabel = /\p{L} \p{L}/u.test(text) && 3 * filledCount(cells) <= scorer.width;
  return isTyped(kind) && !isFilled(cells[0]) && ((matches === 0 && isRemark) || isLabel);
}

/** Whether a record may be a remark, given that a blank line or a total sets it apart from the rows. */
function mayBeRemark({ cells, count }: TextRecord, scorer: RowScorer): boolean {
  const { width, hasTypes } = scorer;
  if (scorer.classifier.classify(cells[0]).kind !== 'text')
    return count === 1 && /\p{L}/u.test(cells[0]) && startsAsNote(cells[0]);
  if (width === 1) return hasTypes;
  if (filledCount(cells) === 1 || isTyped(scorer.hints[0].kind)) return true;
  if (count !== width) return count <= 2 || scorer.tally(cells).matches === 0;
  return scorer.tally(cells).matches === 0 && (!scorer.fits(cells) || startsAsNote(cells[0]));
}

/** The stricter test for a record right below the rows, where it could be a row without values. */
function isPlainlyRemark({ cells, count }: TextRecord, scorer: RowScorer): boolean {
  if (isComment(cells) || startsAsNote(cells[0])) return true;
  const isLabel = isSettingKey(cells[0]) || STATISTIC_LABEL.test(cells[0].trim());
  if (isTyped(scorer.hints[0].kind) && isLabel && !scorer.fits(cells)) return true;
  // `% RSD` or `Peak` under a column of times labels a summary, whatever the word is.
  if (scorer.hints[0].kind === 'date' && scorer.hints[0].neverBlank && !/\d/.test(cells[0]))
    return true;
  const misplaced = isTyped(scorer.hints[0].kind) && scorer.tally(cells).matches === 0;
  if (count !== scorer.width) return isProse(cells[0]) || (misplaced && !/\d/.test(cells.join()));
  return misplaced && (isProse(cells[0]) || (scorer.width > 1 && filledCount(cells) === 1));
}

/** A short last line with another code than that with which the rows begin, such as `C,END OF REPORT,33`. */
function isTrailer(records: TextRecord[], at: number, { width }: RowScorer): boolean {
  const codes = new Set(
    records
      .slice(0, at)
      .slice(-MIN_ROWS_ABOVE)
      .map(({ cells }) => cells[0]),
  );
  const { count, cells } = records[at];
  const isOther = codes.size === 1 && ![...codes][0].startsWith(cells[0]);
  return at >= MIN_ROWS_ABOVE && isOther && 2 * count <= width;
}

/** Numbers without the label or the date that the rows above have. Only their sum shows that they are totals. */
function mayBeUnlabelledTotal(records: TextRecord[], at: number, scorer: RowScorer): boolean {
  const hasKey = ({ cells }: TextRecord): boolean => /[\p{L}\p{N}\p{So}]/u.test(cells[key] ?? '');
  const key = scorer.hints.findIndex(({ kind }) => kind !== 'blank');
  const above = records
    .slice(0, Math.max(0, at))
    .filter((record) => !isGap(record, scorer))
    .slice(-MIN_ROWS_ABOVE);
  if (above.length < MIN_ROWS_ABOVE || hasKey(records[at]) || !above.every(hasKey)) return false;
  return (
    records[at].cells.every((cell) => !/\p{L}{4}/u.test(cell)) &&
    scorer.tally(records[at].cells).matches > 0
  );
}

/** `records` are the last of the file, with offsets that count from `origin`. */
export function findFoot(
  records: TextRecord[],
  origin: number,
  size: number,
  scorer: RowScorer,
  skipsText: boolean,
): Foot {
  const offsetOf = (at: number): number =>
    at < records.length ? origin + records[at].start : size;
  const end = records.findLastIndex((record) => !isBlank(record)) + 1;
  if (!skipsText) return { dataEnd: offsetOf(end), reason: REASON };

  const setsApart = (at: number): boolean =>
    isGap(records[at], scorer) || isSummary(records, at, scorer);
  const lastRow = records.findLastIndex(
    (record, at) =>
      !setsApart(at) && !mayBeRemark(record, scorer) && !isIndentedRemark(record, scorer),
  );
  const found = records.findIndex(
    (record, at) =>
      at > lastRow &&
      (setsApart(at) || isPlainlyRemark(record, scorer) || isIndentedRemark(record, scorer)),
  );
  const start = found >= 0 ? found : end > 0 && isTrailer(records, end - 1, scorer) ? end - 1 : end;
  const foot = { dataEnd: offsetOf(start), reason: REASON };
  const lastSummary = records.findLastIndex(
    (_, at) => at >= start && isSummary(records, at, scorer),
  );
  if (lastSummary < 0 && mayBeUnlabelledTotal(records, start - 1, scorer)) {
    const totals = { rows: [records[start - 1].cells], end: foot.dataEnd, isUnlabelled: true };
    return { dataEnd: offsetOf(start - 1), reason: REASON, totals };
  }
  if (lastSummary < 0) return foot;
  const totals = records.slice(start).filter((record) => isTotal(record, scorer));
  return {
    ...foot,
    totals: { rows: totals.map(({ cells }) => cells), end: offsetOf(lastSummary + 1) },
  };
}
