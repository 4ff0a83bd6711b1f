// The column files, arrays and source lines of the combined table: those of its files, end to end.
import { isPlottable, type Table } from '../../core/profile/table.js';
import { writeArray } from '../../output/arrays/arrays-output.js';
import { writeColumnFile } from '../../output/columns/columns-output.js';
import { LINES_FILE } from '../../store/layout.js';
import { rowBuffer } from '../../store/row-buffers.js';
import { escapeLine, readLineChunks } from '../../store/stored-columns.js';
import { readSourceLines, readValues } from '../../store/stored-columns.js';
import type { Append, Workspace } from '../../store/workspace.js';
import type { Merger } from './describe-combined.js';
import type { Member } from './member.js';

// Small buffers, as one is allocated for every column of every file.
const LINES_AT_ONCE = 1 << 14;
const CHUNK_BYTES = 1 << 16;

function repeatLine(line: string, count: number, append: Append): void {
  for (let left = count; left > 0; left -= LINES_AT_ONCE) {
    append(`${line}\n`.repeat(Math.min(left, LINES_AT_ONCE)));
  }
}

export function writeColumns(
  workspace: Workspace,
  table: Table,
  { members, columns }: Merger,
): void {
  const bufferFor = (member: Member): Float64Array => rowBuffer(0, member.table.rows);
  table.columns.forEach((column, at) => {
    // Only the column that names each row's file has no pieces.
    const pieces = columns.at(at)?.pieces;
    const absent = isPlottable(column) ? 'NaN' : '';
    writeColumnFile(workspace, column, (append) => {
      for (const member of members) {
        const piece = pieces?.get(member);
        if (piece) {
          for (const chunk of readLineChunks(member.folder, piece.column, CHUNK_BYTES))
            append(chunk);
        } else repeatLine(pieces ? absent : escapeLine(member.name), member.table.rows, append);
      }
    });
    if (column.array === null) return;
    writeArray(workspace, column.array, table.rows, members, (member) => {
      const [piece, into] = [pieces?.get(member), bufferFor(member)];
      return piece ? readValues(member.folder, piece.column, into) : into.fill(NaN);
    });
  });
  writeArray(workspace, LINES_FILE, table.rows, members, (member) =>
    readSourceLines(member.folder, bufferFor(member)),
  );
}
