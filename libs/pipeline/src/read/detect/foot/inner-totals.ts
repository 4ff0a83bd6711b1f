// Finds totals that stand above or among the rows. A row is one only if it is labelled so and is the
// sum of rows next to it, so `Total phosphorus` stays.
import type { Warning } from '../../../core/profile/table.js';
import { counted } from '../../../core/text/numbers.js';
import { isLikelyYear } from '../../cells/dates/calendar.js';
import type { Foot, Head } from '../../plan/plan.js';
import type { RowScorer } from '../../records/column-hints.js';
import { filledCount, isFilled } from '../../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../../records/record-reader.js';
import { SUM_LABEL } from '../../records/summary-labels.js';
import type { Top } from '../header/line.js';
import { sumsOfRuns } from './sums-of-runs.js';

const ALL_LABEL = /^(?:all|alle|tous|toutes|ensemble|todos|todas)\b/i;
/** A label that can hardly be the name of anything else. */
const BARE_LABEL = /^(?:(?:grand|sub)[ -]?)?total:?$/i;
/** Totals are checked by reading all rows once more, slowly. A report with subtotals is seldom larger. */
const MAX_BYTES = 1 << 21;

export interface InnerTotals {
  /** Where they start. */
  rows: number[];
  foot: Foot;
  warnings: Warning[];
}

function labelOf({ cells }: TextRecord, { hints, classifier }: RowScorer): string | undefined {
  const lastNumber = cells.findLastIndex((_, column) => hints[column]?.kind === 'number');
  return cells
    .slice(0, Math.max(0, lastNumber))
    .find(
      (cell) =>
        classifier.classify(cell).kind === 'text' &&
        (SUM_LABEL.test(cell.trim()) || ALL_LABEL.test(cell.trim())),
    )
    ?.trim();
}

/** In a long table over time, `Total` in whole rows is a series like the others. */
function isSeries(labelled: TextRecord[], others: TextRecord[], scorer: RowScorer): boolean {
  const { hints, classifier } = scorer;
  const time = hints.findIndex(
    ({ kind, whole, range }) => kind === 'date' || (whole === true && range?.every(isLikelyYear)),
  );
  const isAlwaysNamed = hints.map(
    ({ kind }, column) =>
      kind === 'text' && others.every(({ cells }) => isFilled(cells[column] ?? '')),
  );
  const isWhole = ({ cells }: TextRecord): boolean =>
    classifier.classify(cells[time] ?? '').kind === hints[time].kind &&
    isAlwaysNamed.every((isNamed, column) => !isNamed || isFilled(cells[column] ?? ''));
  const labels = new Set(labelled.map((record) => labelOf(record, scorer)));
  return time >= 0 && labels.size < labelled.length && labelled.every(isWhole);
}

function recordsBetween(reader: RecordReader, start: number, end: number): TextRecord[] {
  const records: TextRecord[] = [];
  for (let record = reader.at(start); record && record.start < end; record = reader.at(record.next))
    if (!isBlank(record) && filledCount(record.cells) > 1) records.push(record);
  return records;
}

const COUNTS_TWICE =
  'A total that stays counts twice in the figures: check it, or remove it from the file.';
const TOO_LARGE: Warning = {
  code: 'total-kept',
  message: `Rows among the others are labelled as totals. The file is too large to check that they add up, so they stayed. ${COUNTS_TWICE}`,
};

function skippedWarning(count: number): Warning {
  const message = `Skipped ${counted(count, 'total')} above or among the rows, as issues.csv lists. To read totals as rows, use --no-footer.`;
  return { code: 'totals-skipped', message };
}

function keptWarning(count: number): Warning {
  const message = `Kept ${counted(count, 'row')} with the label of a total, since the rows around do not add up to that. ${COUNTS_TWICE}`;
  return { code: 'total-kept', message };
}

export function findInnerTotals(
  top: Top,
  head: Head,
  foot: Foot,
  scorer: RowScorer,
): InnerTotals | undefined {
  const end = foot.totals?.end ?? foot.dataEnd;
  const isInner = ({ start }: TextRecord): boolean =>
    start >= head.dataStart && start < foot.dataEnd;
  const isLabelled = (record: TextRecord): boolean => labelOf(record, scorer) !== undefined;
  const sampled = top.records.filter((record) => isInner(record) && isLabelled(record));
  const others = top.body.rows.filter((row) => isInner(row) && !sampled.includes(row));
  const goesOn =
    foot.totals !== undefined && foot.dataEnd > top.records[top.records.length - 1].next;
  if (sampled.length === 0 ? !goesOn : isSeries(sampled, others, scorer)) return undefined;
  const isBare = (record: TextRecord): boolean => BARE_LABEL.test(labelOf(record, scorer) ?? '');
  if (end - head.dataStart > MAX_BYTES)
    return { rows: [], foot, warnings: sampled.some(isBare) ? [TOO_LARGE] : [] };

  const records = recordsBetween(top.columns.reader, head.dataStart, end);
  const labelled = records.filter(isLabelled);
  const sums = sumsOfRuns(records, new Set(labelled), scorer);
  const kept = labelled.filter((record) => isInner(record) && !sums.has(record) && isBare(record));
  // A subtotal at the end is the sum of the last rows only, so the check against all rows is dropped.
  const endsWithSum = [...sums].some(({ start }) => start >= foot.dataEnd);
  const rows = labelled
    .filter((record) => isInner(record) && sums.has(record))
    .map(({ start }) => start);
  return {
    rows,
    foot: endsWithSum ? { ...foot, totals: undefined } : foot,
    warnings: [
      ...(rows.length > 0 ? [skippedWarning(rows.length)] : []),
      ...(kept.length > 0 ? [keptWarning(kept.length)] : []),
    ],
  };
}
