// The reports of all parts, added up.
import { sumBy } from '../../stats/arrays/reductions.js';
import {
  mergeTypeCounts,
  mergeTallies,
  type ColumnTypeCounts,
} from '../convert/column-type-counts.js';
import { mergeConversionResults, type ConversionResult } from '../convert/conversion-result.js';
import type { PartReport } from '../convert/read-part.js';
import type { Plan } from '../plan/plan.js';
import type { Table } from '../../core/profile/table.js';

export interface Survey {
  rows: number;
  repaired: number;
  rejected: number;
  skipped: number;
  footer: number;
  /** The lines from the first row to the end of the file. */
  lines: number;
  fieldsPerRecord: Table['fieldsPerRecord'];
  /** For each part, the number of its first line, and the index of its first row. */
  firstLines: number[];
  firstRows: number[];
  columns: { typeCounts: ColumnTypeCounts; result: ConversionResult }[];
}

function runningTotals(first: number, amounts: number[]): number[] {
  let total = first;
  return amounts.map((amount) => (total += amount) - amount);
}

export function surveyOf(plan: Plan, parts: PartReport[]): Survey {
  const firstLines = runningTotals(
    plan.head.dataLine,
    parts.map((part) => part.lines),
  );
  const firstRows = runningTotals(
    0,
    parts.map((part) => part.rows),
  );
  const fieldCounts = mergeTallies(
    parts.map((part) => part.fieldCounts),
    firstLines,
  );
  return {
    rows: sumBy(parts, (part) => part.rows),
    repaired: sumBy(parts, (part) => part.repaired),
    rejected: sumBy(parts, (part) => part.rejected),
    skipped: sumBy(parts, (part) => part.skipped),
    footer: sumBy(parts, (part) => part.footer),
    lines: sumBy(parts, (part) => part.lines),
    fieldsPerRecord: fieldCounts
      .map(([fields, tally]) => ({ fields, ...tally }))
      .sort((a, b) => a.fields - b.fields),
    firstLines,
    firstRows,
    columns: plan.conversions.map((_, column) => ({
      typeCounts: mergeTypeCounts(
        parts.map((part) => part.columns[column].typeCounts),
        firstLines,
      ),
      result: mergeConversionResults(
        parts.map((part) => part.columns[column].result),
        firstRows,
      ),
    })),
  };
}
