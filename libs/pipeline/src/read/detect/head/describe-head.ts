// Describes everything above the data: the skipped lines, the column names and the units.
import type { DetectedSetting, Warning } from '../../../core/profile/table.js';
import type { Head, Issue } from '../../plan/plan.js';
import { scorerOf } from '../../records/column-hints.js';
import { rolesOf, unitsOf } from '../../records/header-rows.js';
import { isComment, firstLettersOf } from '../../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../../records/record-reader.js';
import type { Header } from '../header/find-header.js';
import type { Top } from '../header/line.js';
import { joinNames } from '../header/stacked-names.js';
import { alignedCells } from './align-names.js';
import {
  attributeRows,
  attributeUnits,
  describedNames,
  descriptiveRows,
} from './attribute-rows.js';
import { declaredNames } from './declared-names.js';
import { declaredUnits } from './declared-units.js';
import { declaredMissingCodes } from './missing-codes.js';
import { findMetadata } from './find-metadata.js';

/** Bounds the search for a repeated header when the preamble seems to recur further down the file. */
const MAX_PREAMBLE_RECORDS = 500;
/** Bounds the search for what the preamble declares. A few hundred columns take a line or two each. */
const MAX_DECLARING_LINES = 2000;

export interface FoundHead {
  head: Head;
  skipLines: number;
  headerRows: number;
  decisions: DetectedSetting[];
  warnings: Warning[];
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
        reason: found,
      },
      {
        setting: 'header',
        value: String(headerRows),
        reason: header.isStated ? header.reason : `${line}: ${header.reason}`,
      },
    ],
    warnings: header.doubtful ? [{ code: 'ambiguous-header', message }] : [],
  };
}

/**
 * `before` are the lines that precede the sample. With `mayRename`, the lines above the header may
 * give better names than it does.
 */
export function describeHead(
  before: TextRecord[],
  top: Top,
  header: Header,
  mayRename: boolean,
): FoundHead {
  const { records, body } = top;
  const { reader } = top.columns;
  const { classifier } = body.scorer;
  const end = header.top + header.rows.length;
  const dataStart = records[end]?.start ?? records[records.length - 1].next;
  const rows = body.rows.filter(({ start }) => start >= dataStart);

  const stack = header.rows.map((record) => alignedCells(record, rows, reader, classifier));
  const roles = rolesOf(stack, header.nameRows ?? 1, header.firstAttribute);
  const withRole = (wanted: string): string[][] => stack.filter((_, at) => roles[at] === wanted);
  const rowWidth = rows.length > 0 || stack.length === 0 ? body.scorer.width : 1;
  const width = Math.max(rowWidth, stack[0]?.length ?? 0);
  const units = unitsOf(withRole('units row')[0] ?? []);
  const above = [...before, ...records.slice(0, header.top)];
  const { hints } = scorerOf(rows, width, classifier);
  const hasAttributes = header.firstAttribute !== undefined;
  const written = joinNames(
    hasAttributes ? descriptiveRows(withRole('names')) : withRole('names'),
    hints,
    reader.syntax.gap === 0,
  );
  const preamble = above.slice(-MAX_DECLARING_LINES).map((record) => reader.text(record));
  const attributes = attributeRows(above, stack, hints, classifier);
  const described = mayRename ? describedNames(attributes, written, hints) : undefined;
  const declared =
    mayRename && stack.length === 0 ? declaredNames(preamble, hints, classifier) : undefined;
  const names = described ?? declared ?? written;
  const stated = [units, attributeUnits(attributes), declaredUnits(preamble, names)];
  const missingCodes = declaredMissingCodes(preamble);
  const head: Head = {
    names,
    units: hints.map((_, column) => stated.find((each) => each[column])?.[column] ?? ''),
    ...(missingCodes.length > 0 && { missingCodes }),
    hints,
    ...(rowWidth > 1 && rowWidth < width && { minCells: rowWidth }),
    headerRows: records
      .slice(header.top, end)
      .filter((record) => !isBlank(record))
      .map(({ cells }) => cells),
    preamble: {
      opening: above.map(({ cells }) => firstLettersOf(cells)).find(Boolean) ?? '',
      records: Math.min(above.length, MAX_PREAMBLE_RECORDS),
    },
    skipped: skippedIssues(above, header.rows, roles, reader),
    metadata: findMetadata(
      'above',
      described ? [...above, ...header.rows] : above,
      reader,
      classifier,
    ),
    dataStart,
    dataLine: 1 + linesIn(above) + linesIn(header.rows),
  };
  const explained =
    names === written
      ? header
      : { ...header, reason: `${header.reason}; the lines above name the columns` };
  const [skipLines, headerRows] = [linesIn(above), withRole('names').length];
  return { head, skipLines, headerRows, ...explain(explained, skipLines, headerRows) };
}
