// The two files that point back into the input: issues.csv, and the input line of each row.
import { ByteSink } from '../../core/bytes/byte-sink.js';
import {
  ISSUE_INDEX,
  ISSUE_TEXTS,
  issueFields,
  ROW_LINES,
  type PartFiles,
} from '../../read/convert/part-file.js';
import { csvRecord } from '../../core/text/csv-text.js';
import { counted } from '../../core/text/numbers.js';
import type { Neighbour } from '../../read/blocks/read-table.js';
import type { Table } from '../../core/profile/table.js';
import { violationsName, type PendingIssue } from '../../read/rules/enforce-rules.js';
import { ISSUES_FILE, LINES_FILE } from '../../store/layout.js';
import { writeArray } from '../arrays/arrays-output.js';
import type { Workspace } from '../../store/workspace.js';
import type { ConvertedParts } from '../../read/types/converted-parts.js';

/** The fields `column` and `reason` of a line that was skipped. */
const SKIPPED = /^,(?:skipped: [^,]*|"skipped: (?:[^"]|"")*")/;

/** A neighbour is found only after the table has been read, so its lines get their reason here. */
function withinNeighbour(fields: string, { name }: Neighbour): string {
  return fields.replace(SKIPPED, () =>
    csvRecord(['', `skipped: read as the table "${name}"`], false).trimEnd(),
  );
}

export function writeIssues(
  workspace: Workspace,
  { rules }: Table,
  { firstLines, skippedAbove, rest }: ConvertedParts,
  files: PartFiles,
  neighbours: Neighbour[] = [],
): void {
  const { formulaGuard } = workspace.settings;
  const neighbourAt = (line: number): Neighbour | undefined =>
    neighbours.find(({ first, last }) => line >= first && line <= last);
  const numbered = new ByteSink();
  workspace.writeResult(ISSUES_FILE, (append) => {
    append('line,column,reason,text\n');
    const above = skippedAbove.map((issue) => {
      const [fields, neighbour] = [issueFields(issue, [], formulaGuard), neighbourAt(issue.line)];
      return `${issue.line},${neighbour ? withinNeighbour(fields, neighbour) : fields}`;
    });
    append(above.join(''));
    firstLines.forEach((firstLine, part) => {
      const [texts, index] = [files.bytes(part, ISSUE_TEXTS), files.values(part, ISSUE_INDEX)];
      const violations = rules
        ? workspace.readIntermediate<PendingIssue[]>(violationsName(part))
        : [];
      let next = 0;
      const writeViolationsAbove = (line: number): void => {
        while (next < violations.length && violations[next][0] < line)
          numbered.write(violations[next++].join());
      };
      numbered.length = 0;
      for (let at = 0, start = 0; at < index.length; start = index[at + 1], at += 2) {
        writeViolationsAbove(firstLine + index[at]);
        numbered.write(`${firstLine + index[at]},`);
        const end = index[at + 1];
        const neighbour = neighbourAt(firstLine + index[at]);
        if (neighbour)
          numbered.write(withinNeighbour(texts.toString('utf8', start, end), neighbour));
        else
          numbered.length += texts.copy(numbered.reserve(end - start), numbered.length, start, end);
      }
      writeViolationsAbove(Infinity);
      append(numbered.view());
    });
    if (!rest) return;
    const reason = `skipped: ${counted(rest.lines, 'line')} from here on, where the next table begins`;
    append(csvRecord([String(rest.line), '', reason, '']));
  });
}

export function writeSourceLines(
  workspace: Workspace,
  rows: number,
  { firstLines }: ConvertedParts,
  files: PartFiles,
): void {
  const memory = new ByteSink();
  writeArray(workspace, LINES_FILE, rows, firstLines, (firstLine, part) => {
    const lines = files.values(part, ROW_LINES, memory);
    for (let row = 0; row < lines.length; row++) lines[row] += firstLine;
    return lines;
  });
}
