// Reads columns back from a results folder, published or still being built.
import { closeSync, fstatSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { isPlottable, type TableColumn } from '../core/profile/table.js';
import { LINES_FILE } from './layout.js';
import { readNpy, readNpyAt } from './npy.js';
import { LF } from '../core/bytes/bytes.js';
import { readFully } from '../core/bytes/read-fully.js';

/** Most first examples lie this near the top. */
const HEAD_ROWS = 8192;
/** Large enough that system calls cost little, and small next to a column. */
const CHUNK_BYTES = 1 << 20;
const ESCAPED: Record<string, string> = { '\\': '\\', n: '\n', r: '\r' };

function arrayOf(folder: string, { name, array }: TableColumn): string {
  if (array === null) throw new Error(`The column ${name} is not plottable.`);
  return join(folder, array);
}

/** A plottable column's values, one a row; NaN where a cell is missing or invalid. */
export function readValues(folder: string, column: TableColumn, into?: Float64Array): Float64Array {
  return readNpy(arrayOf(folder, column), into);
}

/** A stretch of those values, from a row on: as many as `into` holds, or as are left. */
export function readValuesFrom(
  folder: string,
  column: TableColumn,
  row: number,
  into: Float64Array,
): Float64Array {
  return readNpy(arrayOf(folder, column), into, row);
}

export function readValuesAt(folder: string, column: TableColumn, rows: number[]): Float64Array {
  return Float64Array.from(readNpyAt(arrayOf(folder, column), rows));
}

/** For each row, the line of the input on which it starts. With `into`, a stretch from a row on. */
export function readSourceLines(folder: string, into?: Float64Array, row = 0): Float64Array {
  return readNpy(join(folder, LINES_FILE), into, row);
}

/** The lines on which the given rows, counting from 0, start. */
export function readSourceLinesAt(folder: string, rows: number[]): number[] {
  return readNpyAt(join(folder, LINES_FILE), rows);
}

/** The input line on which a row starts. Rows count from 0. */
export type LineOf = (row: number) => number;

export function lineFinder(folder: string): LineOf {
  let head: Float64Array | undefined;
  return (row) => {
    if (row >= HEAD_ROWS) return readSourceLinesAt(folder, [row])[0];
    return (head ??= readSourceLines(folder, new Float64Array(HEAD_ROWS)))[row];
  };
}

/**
 * A column file without its name line, in chunks of whole lines, each line ending in LF.
 * A chunk is valid only until the next is asked for.
 */
export function* readLineChunks(
  folder: string,
  column: Pick<TableColumn, 'file'>,
  chunkBytes = CHUNK_BYTES,
): Generator<Buffer, void> {
  const descriptor = openSync(join(folder, column.file), 'r');
  try {
    // One byte more than the file has, so that a short read shows its end.
    let buffer = Buffer.allocUnsafe(Math.min(chunkBytes, fstatSync(descriptor).size + 1));
    for (let position = 0; ;) {
      const read = readFully(descriptor, buffer, position);
      const end = read === 0 ? 0 : buffer.lastIndexOf(LF, read - 1) + 1;
      if (end === 0) {
        if (read < buffer.length) return;
        buffer = Buffer.allocUnsafe(2 * buffer.length);
        continue;
      }
      const start = position === 0 ? buffer.indexOf(LF) + 1 : 0;
      position += end;
      if (start < end) yield buffer.subarray(start, end);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** The lines of a chunk, still escaped. */
export function linesOf(chunk: Buffer | undefined): string[] {
  return chunk?.toString('utf8', 0, chunk.length - 1).split('\n') ?? [];
}

/** A whole column: its values if it is plottable, else its texts, with '' where there is none. */
export function readColumn(folder: string, column: TableColumn): Float64Array | string[] {
  if (isPlottable(column)) return readValues(folder, column);
  return Array.from(readLineChunks(folder, column), linesOf).flat().map(unescapeLine);
}

/** The texts of those of the rows that exist, in the column's order. Long ones are cut. */
export function textsAt(
  chunks: Iterable<Buffer>,
  rows: Iterable<number>,
  maxBytes = Infinity,
): Map<number, string> {
  const wanted = [...new Set(rows)].sort((a, b) => b - a);
  const texts = new Map<number, string>();
  let row = 0;
  for (const chunk of chunks) {
    for (let at = 0, start = 0; at < chunk.length && wanted.length > 0; at++) {
      if (chunk[at] !== LF) continue;
      if (row++ === wanted[wanted.length - 1]) {
        const line = chunk.toString('utf8', start, Math.min(at, start + maxBytes));
        texts.set(wanted.pop() as number, unescapeLine(line));
      }
      start = at + 1;
    }
    if (wanted.length === 0) break;
  }
  return texts;
}

/** The text that a line of a column file stands for. */
export function unescapeLine(line: string): string {
  if (!line.includes('\\')) return line;
  return line.replace(/\\([\\nr])/g, (_, letter: string) => ESCAPED[letter]);
}

export function escapeLine(text: string): string {
  return text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}

/** The first line of a column file. */
export function nameLineOf(name: string): Buffer {
  return Buffer.from(`${escapeLine(name)}\n`);
}
