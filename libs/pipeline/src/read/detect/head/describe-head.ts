// Describes everything above the data: the skipped lines, the column names and the units.
import type { FileSettings } from '@csvmill/settings';
import { readStrayQuotes } from '../../rows/stray-quotes.js';
import type { Head, Issue } from '../../plan/plan.js';
import { InputError } from '../../../core/errors.js';
import type { Decision, Warning } from '../../../core/profile/table.js';
import type { RowScorer, CellClassifier } from '../../records/column-hints.js';
import { isComment, firstLettersOf, usedWidth } from '../../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../../records/record-reader.js';
import { asNames, findHeader, type Header } from '../header/find-header.js';
import { findMetadata } from './find-metadata.js';
import { roleOf, rolesOf, unitsOf } from '../../records/header-rows.js';
import { scorerOf, learnColumns } from '../body/find-body.js';
import { contentOf } from '../syntax/score-syntax.js';
import { joinNames } from '../header/stacked-names.js';

/** Bounds the search for a repeated header when the preamble seems to recur further down the file. */
const MAX_PREAMBLE_RECORDS = 500;

export interface FoundHead {
  head: Head;
  skipLines: number;
  headerRows: number;
  decisions: Decision[];
  warnings: Warning[];
}

function checkWidth(sample: TextRecord[], { maxColumns }: FileSettings): void {
  const content = contentOf(sample);
  const tooWide = content.filter(({ count }) => count > maxColumns);
  if (2 * tooWide.length < content.length) return;
  const cause = `The table has ${tooWide[0].count} columns, more than the limit of ${maxColumns}.`;
  throw new InputError(
    'too-many-columns',
    cause,
    'Check the delimiter and the line ends, or raise --max-columns.',
  );
}

/** The header as the settings place it. `found` is what would be taken without them. */
function statedHeader(
  sample: TextRecord[],
  found: Header,
  scorer: RowScorer,
  reader: RecordReader,
  { header, skipLines }: FileSettings,
): Header {
  const top = skipLines === undefined ? found.top : sample.findIndex((record) => !isBlank(record));
  if (header === undefined && top === found.top) return found;
  const count = header ?? Math.min(1, found.rows.length);
  const names = sample
    .slice(top, top + count)
    .map((record) => asNames(record, reader, scorer.width) ?? record);
  // Rows of units or formats under the stated names are still not data.
  const under = top === found.top && count > 0 ? found.rows.slice(count) : [];
  const noneAreNames = under.every(({ cells }) => roleOf(cells, names[0].cells) !== 'names');
  return { top, rows: noneAreNames ? [...names, ...under] : names, reason: 'as set' };
}

/** Adds or drops a blank cell so that a header row lines up with the data rows. */
function alignedCells(
  record: TextRecord,
  rows: TextRecord[],
  reader: RecordReader,
  classifier: CellClassifier,
): string[] {
  const width = rows[0]?.count ?? record.count;
  const repairedTo = (count: number): string[] | undefined =>
    readStrayQuotes(reader.text(record), reader.syntax, scorerOf([], count, classifier));
  const repaired = record.badQuotes ? (repairedTo(width) ?? repairedTo(width - 1)) : undefined;
  const cells = repaired ?? record.cells;
  const trailing =
    rows.filter((row) => row.cells[width - 1].trim() === '').length > rows.length / 2;
  if (cells.length === width - 1 && !trailing) return ['', ...cells];
  const blanks = cells.flatMap((cell, column) => (cell.trim() === '' ? [column] : []));
  if (cells.length === width + 1 && blanks.length === 1) return cells.toSpliced(blanks[0], 1);
  return cells.slice(0, Math.max(width, usedWidth(cells)));
}

function linesIn(records: TextRecord[]): number {
  return records.reduce((sum, { lines }) => sum + lines, 0);
}

/**
 * The lines of issues.csv for skipped records. `roles` has one entry for each row of the header.
 */
function skippedIssues(
  above: TextRecord[],
  header: TextRecord[],
  roles: string[],
  reader: RecordReader,
): Issue[] {
  let line = 1;
  return [...above, ...header].flatMap((record, at) => {
    const role =
      roles[at - above.length] ?? (isComment(record.cells) ? 'comment' : 'above the table');
    const issue = {
      line,
      column: -1,
      reason: `skipped: ${isBlank(record) ? 'blank line' : role}`,
      text: reader.text(record),
    };
    line += record.lines;
    return role === 'names' ? [] : [issue];
  });
}

function explain(
  header: Header,
  skipLines: number,
  headerRows: number,
  settings: FileSettings,
): Pick<FoundHead, 'decisions' | 'warnings'> {
  const found = skipLines > 0 ? 'they are no part of the table' : 'the table begins at the top';
  const line = `line ${skipLines + 1}`;
  const [taken, other] = headerRows > 0 ? ['the header', 0] : ['a row, not as a header', 1];
  const message = `It is unclear where the table begins: ${line} was taken as ${taken}. If that is wrong, use --header ${other} or --skip-lines.`;
  return {
    decisions: [
      {
        setting: 'skipLines',
        value: String(skipLines),
        reason: settings.skipLines === undefined ? found : 'as set',
      },
      {
        setting: 'header',
        value: String(headerRows),
        reason: header.reason === 'as set' ? header.reason : `${line}: ${header.reason}`,
      },
    ],
    warnings: header.doubtful ? [{ code: 'ambiguous-header', message }] : [],
  };
}

/** `before` are the lines that precede the sample, which are skipped whatever they hold. */
export function findHead(
  before: TextRecord[],
  sample: TextRecord[],
  reader: RecordReader,
  classifier: CellClassifier,
  settings: FileSettings,
): FoundHead {
  checkWidth(sample, settings);
  const columns = learnColumns(sample, classifier);
  const header = statedHeader(
    sample,
    findHeader(sample, columns, reader),
    columns.scorer,
    reader,
    settings,
  );
  const end = header.top + header.rows.length;
  const dataStart = sample[end]?.start ?? sample[sample.length - 1].next;
  const rows = columns.rows.filter(({ start }) => start >= dataStart);

  const stack = header.rows.map((record) => alignedCells(record, rows, reader, classifier));
  const roles = rolesOf(stack, settings.header ?? 1);
  const withRole = (wanted: string): string[][] => stack.filter((_, at) => roles[at] === wanted);
  const width = Math.max(
    rows.length > 0 || stack.length === 0 ? columns.scorer.width : 1,
    stack[0]?.length ?? 0,
  );
  const units = unitsOf(withRole('units row')[0] ?? []);
  const above = [...before, ...sample.slice(0, header.top)];
  const { hints } = scorerOf(rows, width, classifier);
  const head: Head = {
    names: joinNames(withRole('names'), hints),
    units: Array.from({ length: width }, (_, column) => units[column] ?? ''),
    hints,
    headerRows: sample
      .slice(header.top, end)
      .filter((record) => !isBlank(record))
      .map(({ cells }) => cells),
    preamble: {
      opening: above.map(({ cells }) => firstLettersOf(cells)).find(Boolean) ?? '',
      records: Math.min(above.length, MAX_PREAMBLE_RECORDS),
    },
    skipped: skippedIssues(above, header.rows, roles, reader),
    metadata: findMetadata('above', above, reader, classifier),
    dataStart,
    dataLine: 1 + linesIn(above) + linesIn(header.rows),
  };
  const [skipLines, headerRows] = [linesIn(above), withRole('names').length];
  return { head, skipLines, headerRows, ...explain(header, skipLines, headerRows, settings) };
}
