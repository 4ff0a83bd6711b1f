// Checks which labelled rows are the sums of others. The labelled rows part the others into runs. A
// total covers one or more whole runs, right above it or right below it.
import type { RowScorer } from '../../records/column-hints.js';
import type { TextRecord } from '../../records/record-reader.js';

/** A total of more runs than this is recognised only if it covers all of them. */
const MAX_RUNS = 100;
/** Allows for floating-point error in a sum of many rows. */
const RELATIVE_ERROR = 1e-9;
/** Offices round each figure by itself. Beyond this share of the total, a difference is no rounding. */
const MAX_ROUNDING_SHARE = 0.005;
/** Enough columns to tell a total by. */
const MAX_COLUMNS = 12;

/** The sum and the number of the rows so far, at the top, at each labelled row and at the end. */
interface RunningSum {
  sum: number;
  rows: number;
}

/** The cell's number, if `1.234` and `1,234` have a decimal mark or if they have a thousands mark. */
function numberIn(
  text: string,
  decimal: string,
  scorer: RowScorer,
): { value: number; step: number } {
  const { kind, value } = scorer.classifier.classify(text);
  if (kind !== 'number') return { value: 0, step: 0 };
  const [, mark, decimals = ''] = /([.,])(\d+)\D*$/.exec(text) ?? [];
  if (decimals.length !== 3) return { value, step: 10 ** -decimals.length };
  const digits = Math.sign(value) * Number(text.replace(/\D/g, ''));
  return mark === decimal ? { value: digits / 1000, step: 0.001 } : { value: digits, step: 1 };
}

/** The most rows that the labelled row with this index is the sum of; 0 if it is no sum. */
function rowsSummed(
  at: number,
  { value, step }: { value: number; step: number },
  running: RunningSum[],
): number {
  const last = running.length - 1;
  const own = running[at + 1];
  const near = running.slice(Math.max(0, at + 1 - MAX_RUNS), at + 2 + MAX_RUNS);
  const spans = [
    ...near.map((other) => [own, other]),
    [running[0], running[last]],
    [running[0], own],
    [own, running[last]],
  ];
  return spans.reduce((most, ends) => {
    const [from, to] = ends[0].rows <= ends[1].rows ? ends : [ends[1], ends[0]];
    const rows = to.rows - from.rows;
    const rounding = Math.min((step * Math.sqrt(rows)) / 2, MAX_ROUNDING_SHARE * Math.abs(value));
    const addsUp =
      Math.abs(to.sum - from.sum - value) <= rounding + RELATIVE_ERROR * Math.abs(to.sum);
    return value !== 0 && addsUp ? Math.max(most, rows) : most;
  }, 0);
}

export function sumsOfRuns(
  records: TextRecord[],
  labelled: Set<TextRecord>,
  scorer: RowScorer,
): Set<TextRecord> {
  const columns = scorer.hints.flatMap(({ kind }, column) => (kind === 'number' ? [column] : []));
  const summed = new Map<TextRecord, number>();
  for (const column of columns.slice(-MAX_COLUMNS)) {
    for (const decimal of ['.', ',']) {
      const numberOf = ({ cells }: TextRecord): ReturnType<typeof numberIn> =>
        numberIn(cells[column] ?? '', decimal, scorer);
      const running: RunningSum[] = [{ sum: 0, rows: 0 }];
      let [sum, rows] = [0, 0];
      for (const record of records) {
        if (labelled.has(record)) running.push({ sum, rows });
        else [sum, rows] = [sum + numberOf(record).value, rows + 1];
      }
      running.push({ sum, rows });
      [...labelled].forEach((record, at) =>
        summed.set(
          record,
          Math.max(summed.get(record) ?? 0, rowsSummed(at, numberOf(record), running)),
        ),
      );
    }
  }
  // A row that equals its neighbour is a total only where others show that the table has totals.
  const hasTotals = [...summed.values()].some((rows) => rows > 1);
  return new Set([...summed].filter(([, rows]) => hasTotals && rows > 0).map(([record]) => record));
}
