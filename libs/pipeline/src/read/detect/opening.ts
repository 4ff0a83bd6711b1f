// Finds where the sample begins: after whatever is skipped unread.
import { InputError } from '../../core/errors.js';
import type { TextRecord } from '../records/record-reader.js';
import { NONE, type Syntax } from '../records/scanner.js';
import type { Sample } from './sample/sample.js';
import { ONE_COLUMN } from './syntax/candidates.js';

const LINES: Syntax = { ...ONE_COLUMN, quote: NONE };

export interface Opening {
  bom: boolean;
  /** The lines that precede the sample, which are skipped whatever they hold. */
  before: TextRecord[];
  /** The delimiter that a line such as `sep=;` names. */
  separator?: string;
}

export function emptyFile(skipped: number): InputError {
  return skipped > 1
    ? new InputError(
        'empty-file',
        `Nothing follows the ${skipped} lines that were skipped.`,
        'Lower --skip-lines.',
      )
    : new InputError(
        'empty-file',
        'The file holds no data.',
        'Export or copy it again; if it is still being written, wait until that is done.',
      );
}

/** Moves the sample past the byte-order mark, padding, a `sep=` line and the lines to skip. */
export function skipOpening(sample: Sample, skipLines = 0, lines = LINES): Opening {
  const { bytes, length } = sample.window;
  const marks = /^\ufeff*/.exec(bytes.toString('utf8', 0, Math.min(length, 12)))?.[0] ?? '';
  const reader = sample.reader(lines);
  const first = reader.at(Buffer.byteLength(marks));
  const padding = /^\0*/.exec(first?.cells[0] ?? '')?.[0].length ?? 0;
  sample.start = Buffer.byteLength(marks) + padding;
  const before =
    first && padding > 0 ? [{ ...first, end: first.start, lines: 0, cells: ['padding'] }] : [];
  const separator = /^"?sep=([\t -~])"?[,;\t]*$/i.exec(
    reader.at(sample.start)?.cells[0] ?? '',
  )?.[1];
  const skipped = reader.from(sample.start, Math.max(skipLines, separator ? 1 : 0));
  sample.beginAt(skipped.at(-1)?.next ?? sample.start);
  if (sample.records(LINES, 1, 1).every((line) => /^[\s\p{Cc}]*$/u.test(line.cells[0])))
    throw emptyFile(before.length + skipped.length);
  return { bom: marks !== '', before: [...before, ...skipped], separator };
}
