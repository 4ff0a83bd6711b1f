import { isNumeric, textOfValue, type QueryResult, type QueryValue } from '@csvmill/datasets';
import { counted, oneLine } from '@csvmill/pipeline';
import { widthOf } from './text-table.js';

/** A longer cell is shown whole, but does not make every row wrap. */
const MAX_COLUMN_WIDTH = 60;
/** The widths come from this many rows, so that a long result starts at once. */
const MEASURED_ROWS = 1000;

const cellOf = (value: QueryValue): string =>
  value === null ? 'NULL' : oneLine(textOfValue(value));

/** A query's result as aligned lines, and the number of its rows. */
export async function* queryText({ columns, batches }: QueryResult): AsyncGenerator<string, void> {
  const isRight = columns.map(isNumeric);
  const header = columns.map(({ name }) => oneLine(name));
  const widths = header.map(() => 0);
  const padded = (cell: string, at: number): string => {
    const padding = ' '.repeat(Math.max(0, widths[at] - widthOf(cell)));
    return isRight[at] ? padding + cell : cell + padding;
  };
  const linesOf = (rows: string[][]): string =>
    rows.map((row) => `${row.map(padded).join('  ').trimEnd()}\n`).join('');
  const beginning = (rows: string[][]): string => {
    for (const row of [header, ...rows]) {
      row.forEach((cell, at) => {
        widths[at] = Math.min(MAX_COLUMN_WIDTH, Math.max(widths[at], widthOf(cell)));
      });
    }
    return linesOf([header, widths.map((width) => '-'.repeat(width)), ...rows]);
  };

  const first: string[][] = [];
  let count = 0;
  for await (const batch of batches) {
    const rows = batch.map((row) => row.map(cellOf));
    if (count >= MEASURED_ROWS) yield linesOf(rows);
    else if (first.push(...rows) >= MEASURED_ROWS) yield beginning(first);
    count += rows.length;
  }
  if (count < MEASURED_ROWS) yield beginning(first);
  yield `(${counted(count, 'row')})\n`;
}
