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

type Totals = Pick<PartReport, 'rows' | 'repaired' | 'rejected' | 'skipped' | 'footer'>;

export interface Survey extends Totals {
  columns: { typeCounts: ColumnTypeCounts; result: ConversionResult }[];
  /** The lines from the first row to the end of the file. */
  lines: number;
  fieldsPerRecord: Table['fieldsPerRecord'];
  /** For each part, the number of its first line, and the index of its first row. */
  firstLines: number[];
  firstRows: number[];
}

export function surveyOf(plan: Plan, parts: PartReport[]): Survey {
  const startsOf = (key: 'lines' | 'rows', total: number): number[] =>
    parts.map((part) => (total += part[key]) - part[key]);
  const [firstLines, firstRows] = [startsOf('lines', plan.head.dataLine), startsOf('rows', 0)];
  const fieldCounts = mergeTallies(
    parts.map((part) => part.fieldCounts),
    firstLines,
  );
  const rest = plan.foot.rest?.lines ?? 0;
  return {
    rows: sumBy(parts, (part) => part.rows),
    repaired: sumBy(parts, (part) => part.repaired),
    rejected: sumBy(parts, (part) => part.rejected),
    skipped: sumBy(parts, (part) => part.skipped) + rest,
    footer: sumBy(parts, (part) => part.footer) + rest,
    lines: sumBy(parts, (part) => part.lines) + rest,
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
