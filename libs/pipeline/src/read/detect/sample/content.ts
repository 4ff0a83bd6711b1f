import { filledCount, isComment } from '../../records/line-kinds.js';
import { isBlank, type TextRecord } from '../../records/record-reader.js';

/** A lone cell that only repeats the line above says nothing new. */
function isFiller({ cells }: TextRecord, above: TextRecord | undefined): boolean {
  return cells[0] === above?.cells[0] && filledCount(cells) + filledCount(above.cells) === 2;
}

/** The records that may be rows: no blank ones, no filler, and no comments unless there is nothing else. */
export function contentOf(records: TextRecord[]): TextRecord[] {
  const filled = records.filter((record) => !isBlank(record));
  const uncommented = filled.filter(({ cells }) => !isComment(cells) || /^#[^\s#]/.test(cells[0]));
  const content = uncommented.length > 0 ? uncommented : filled;
  if (content.every(({ count }) => count === 1)) return content;
  return content.filter((record, at) => at === 0 || !isFiller(record, content[at - 1]));
}
