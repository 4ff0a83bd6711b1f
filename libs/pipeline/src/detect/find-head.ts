// Works out all that stands above the data: what is skipped, the names and the units.
import type { FileSettings } from '@csvmill/settings';
import { readStrayQuotes } from '../clean/stray-quotes.js';
import type { Head, Issue } from '../flow/plan.js';
import { InputError } from '../input-error.js';
import type { Decision, Warning } from '../profile/table.js';
import type { Glancer } from '../records/habits.js';
import { isComment, openingOf } from '../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../records/record-reader.js';
import { findBody, fitOf } from './find-body.js';
import { findHeader, type Header } from './find-header.js';
import { joinNames, roleOf, unitsOf } from './header-rows.js';
import { contentOf } from './weigh-syntax.js';

export interface FoundHead {
  head: Head;
  skipLines: number;
  headerRows: number;
  decisions: Decision[];
  warnings: Warning[];
}

/** The header as the settings place it. `found` is what would be taken without them. */
function statedHeader(
  sample: TextRecord[],
  found: Header,
  { header, skipLines }: FileSettings,
): Header {
  const foundTop = found.end - found.rows.length;
  if (header === undefined && (skipLines === undefined || foundTop === 0)) return found;
  const top = skipLines === undefined ? foundTop : sample.findIndex((record) => !isBlank(record));
  const count = header ?? (found.rows.length > 0 ? 1 : 0);
  const rows =
    top === foundTop && count <= found.rows.length ? found.rows : sample.slice(top, top + count);
  // Rows of units or formats under the stated header are still no data.
  const more = rows
    .slice(count)
    .filter(
      (row, at, all) =>
        count > 0 &&
        all.slice(0, at + 1).every(({ cells }) => roleOf(cells, rows[0].cells) !== 'names') &&
        row,
    );
  const kept = [...rows.slice(0, count), ...more];
  return { rows: kept, end: top + kept.length, reason: 'as set' };
}

/** Lines the header's cells up with the rows' where their numbers differ. */
function alignedCells(
  record: TextRecord,
  rows: TextRecord[],
  reader: RecordReader,
  glancer: Glancer,
): string[] {
  const width = rows[0]?.count ?? record.count;
  const mended = record.badQuotes
    ? readStrayQuotes(reader.text(record), reader.syntax, fitOf([], width, glancer))
    : undefined;
  const cells = mended ?? record.cells;
  const trailing =
    rows.filter((row) => row.cells[width - 1].trim() === '').length > rows.length / 2;
  if (cells.length === width - 1 && !trailing) return ['', ...cells];
  const blanks = cells.flatMap((cell, column) => (cell.trim() === '' ? [column] : []));
  if (cells.length === width + 1 && blanks.length === 1) return cells.toSpliced(blanks[0], 1);
  return cells.slice(0, Math.max(width, cells.findLastIndex((cell) => cell.trim() !== '') + 1));
}

function skipReason(record: TextRecord): string {
  if (isBlank(record)) return 'blank line';
  return isComment(record.cells) ? 'comment' : 'above the table';
}

/** `before` are the lines that precede the sample, which are skipped whatever they hold. */
export function findHead(
  before: TextRecord[],
  sample: TextRecord[],
  reader: RecordReader,
  glancer: Glancer,
  settings: FileSettings,
): FoundHead {
  if (sample.some(({ count }) => count > settings.maxColumns)) {
    const tooWide = contentOf(sample).filter(({ count }) => count > settings.maxColumns);
    if (2 * tooWide.length >= contentOf(sample).length) {
      throw new InputError(
        'too-many-columns',
        `The table has ${tooWide[0].count} columns, more than the limit of ${settings.maxColumns}.`,
        'Check the delimiter and the line ends, or raise --max-columns.',
      );
    }
  }
  const body = findBody(sample, glancer);
  const header = statedHeader(sample, findHeader(sample, body.first, body.fit, reader), settings);
  const below = contentOf(sample.slice(header.end));
  const rows = below.filter(({ count }) => count === body.fit.width);
  const stack = header.rows.map((record) => alignedCells(record, rows, reader, glancer));
  const roles = stack.map((cells, at) =>
    at === 0 || at < (settings.header ?? 0) ? 'names' : roleOf(cells, stack[0]),
  );
  const width = Math.max(
    rows.length > 0 || stack.length === 0 ? body.fit.width : 1,
    ...stack.slice(0, 1).map((cells) => cells.length),
  );
  const withRole = (wanted: string): string[][] => stack.filter((_, at) => roles[at] === wanted);

  const skipped: Issue[] = [];
  let line = 1;
  let skipLines = 0;
  const top = header.end - header.rows.length;
  const above = [...before, ...sample.slice(0, top)];
  [...above, ...header.rows].forEach((record, at) => {
    const reason = at < above.length ? skipReason(record) : roles[at - above.length];
    if (reason !== 'names')
      skipped.push({ line, column: -1, reason: `skipped: ${reason}`, text: reader.text(record) });
    line += record.lines;
    if (at < above.length) skipLines = line - 1;
  });

  // Rows of another table, or a total, would spoil the habits of a short table.
  const typical =
    body.first < 0
      ? rows
      : rows.filter(({ cells }) => body.fit.tally(cells).matches > 0 || body.fit.fits(cells));
  const opening = above.find((record) => openingOf(record.cells) !== '');
  const units = unitsOf(withRole('units row')[0] ?? []);
  const head: Head = {
    names: joinNames(withRole('names'), width),
    units: Array.from({ length: width }, (_, column) => units[column] ?? ''),
    habits: fitOf(typical, width, glancer).habits,
    headerRows: sample.slice(top, header.end).map(({ cells }) => cells),
    preamble: {
      opening: opening ? openingOf(opening.cells) : '',
      records: Math.min(above.length, 500),
    },
    skipped,
    dataStart: sample[header.end]?.start ?? sample[sample.length - 1].next,
    dataLine: line,
  };
  const headerRows = withRole('names').length;
  const skipReasonText =
    settings.skipLines !== undefined
      ? 'as set'
      : skipLines > 0
        ? 'they are not part of the table'
        : 'the table begins at the top';
  const decisions = [
    { setting: 'skipLines', value: String(skipLines), reason: skipReasonText },
    { setting: 'header', value: String(headerRows), reason: header.reason },
  ];
  const message = `Line ${skipLines + 1} was taken as ${headerRows > 0 ? 'the header' : 'a row, not a header'}, because ${header.reason}. If that is wrong, use --header ${headerRows > 0 ? 0 : 1}.`;
  return {
    head,
    skipLines,
    headerRows,
    decisions,
    warnings: header.doubtful ? [{ code: 'ambiguous-header', message }] : [],
  };
}
