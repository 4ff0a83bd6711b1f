import { isNumeric, isPlottable, type TableColumn } from '../../../core/profile/table.js';
import { formatCount, UNDEFINED } from '../../../core/text/numbers.js';
import { formatClock, formatInstant, resolutionOf } from '../../../core/text/times.js';
import { html, type Html } from '../html.js';
import { cellText } from '../phrases.js';
import type { Report, Section } from '../report.js';
import { firstCells } from '../samples/first-lines.js';
import { headedTable, plainRow, scrolling } from '../table-markup.js';

// Enough to see what the table looks like; the cleaned CSV has the rest.
const MAX_ROWS = 8;
const MAX_COLUMNS = 50;
/** As many as fit on paper. The print style hides the others. */
const PRINTED_COLUMNS = 9;

function shownCells(column: TableColumn, cells: string[]): Html[] {
  const isGap = (cell: string): boolean => cell === (isPlottable(column) ? 'NaN' : '');
  const resolution = resolutionOf(cells.filter((cell) => !isGap(cell)).map(Number));
  const kind = isNumeric(column) ? 'n' : '';
  return cells.map((cell) => {
    if (isGap(cell)) return html`<td class="${kind} gap">${UNDEFINED}</td>`;
    if (column.type === 'datetime') return html`<td>${formatInstant(+cell, resolution)}</td>`;
    if (column.type === 'time') return html`<td>${formatClock(+cell)}</td>`;
    return html`<td class="${kind}">${cellText(cell)}</td>`;
  });
}

export function firstRowsSection({ profile, folder }: Report): Section | null {
  const count = Math.min(MAX_ROWS, profile.rows);
  if (count === 0 || profile.redacted) return null;
  const columns = profile.columns.slice(0, MAX_COLUMNS);
  const cells = columns.map((column) => shownCells(column, firstCells(folder, column, count)));
  const heads = columns.map(
    (column) => html`<th class="${isNumeric(column) && 'n'}">${cellText(column.name, 32)}</th>`,
  );
  const rows = Array.from({ length: count }, (_, row) => plainRow(cells.map((each) => each[row])));
  const cut = columns.length < profile.columns.length;
  const body = html`
    <p class="intro">
      As cleaned${columns.some(({ type }) => type === 'datetime') && ', with dates in UTC'}. A dash
      is a missing or invalid cell.
      ${cut && `These are the first ${columns.length} of ${formatCount(profile.columns.length)} columns.`}
      ${columns.length > PRINTED_COLUMNS && html`<span class="on-paper">Only ${PRINTED_COLUMNS} columns fit on paper.</span>`}
    </p>
    ${scrolling(headedTable(heads, rows, 'rows'))}
  `;
  return { id: 'rows', title: 'The first rows', short: 'First rows', body };
}
