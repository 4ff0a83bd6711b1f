// The rows of each level of a category column, read from the bytes of their column files.
import type { TableColumn } from '../../core/profile/table.js';
import { sumOf } from '../../stats/arrays/reductions.js';
import { Dictionary } from '../quality/dictionary.js';
import { lineChunksOf } from '../quality/line-chunks.js';

/** Longer texts are not names of categories. */
const MAX_BYTES_PER_LEVEL = 100;

export interface Category {
  name: string;
  /** In order of first appearance, each with its stretch of `rows`. */
  levels: { level: string; start: number; end: number }[];
  rows: Uint32Array;
}

/** The bytes of the texts, where a start that several share counts once. */
function distinctBytesOf(dictionary: Dictionary): number {
  const lines = dictionary.lines.toString('latin1').split('\n').sort();
  return sumOf(
    lines.map((line, at) => {
      let shared = 0;
      while (shared < line.length && line[shared] === lines[at - 1][shared]) shared++;
      return line.length - shared;
    }),
  );
}

function listRows(codes: Uint16Array, gap: number, next: Uint32Array, rows: Uint32Array): void {
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] !== gap) rows[next[codes[row]]++] = row;
  }
}

/** Numbers in order of size, and other levels by their characters. */
export function byLevel({ level: a }: { level: string }, { level: b }: { level: string }): number {
  const [x, y] = [Number(a), Number(b)];
  return +Number.isNaN(x) - +Number.isNaN(y) || x - y || (a < b ? -1 : 1);
}

/** Each row's index in `texts`, where '' stands for no value; null if there are more than `maxLevels` levels. */
export function readCodes(
  folder: string,
  column: TableColumn,
  rows: number,
  maxLevels: number,
): { codes: Uint16Array; texts: string[]; counts: number[] } | null {
  const [dictionary, codes] = [new Dictionary(), new Uint16Array(rows)];
  for (const chunk of lineChunksOf(folder, column)) {
    const known = dictionary.size;
    if (!dictionary.add(chunk, codes)) return null;
    if (dictionary.size === known) continue;
    if (dictionary.size - Number(dictionary.find('') >= 0) > maxLevels) return null;
    if (distinctBytesOf(dictionary) + 1 > MAX_BYTES_PER_LEVEL * maxLevels) return null;
  }
  // In the file of a plottable column, NaN stands for no value.
  const gap = column.array === null ? -1 : dictionary.find('NaN');
  const texts = Array.from({ length: dictionary.size }, (_, code) =>
    code === gap ? '' : dictionary.textOf(code),
  );
  return { codes, texts, counts: texts.map((_, code) => dictionary.countOf(code)) };
}

/** The column as a category, or null if it has more than `maxLevels` levels. */
export function readCategory(
  folder: string,
  column: TableColumn,
  rows: number,
  maxLevels: number,
): Category | null {
  const coded = readCodes(folder, column, rows, maxLevels);
  if (!coded) return null;
  // A counting sort by code of the rows that have a level.
  const { codes, texts, counts } = coded;
  let end = 0;
  const all = texts.map((level, i) => ({ level, start: end, end: (end += level ? counts[i] : 0) }));
  const [next, listed] = [Uint32Array.from(all, ({ start }) => start), new Uint32Array(end)];
  listRows(codes, texts.indexOf(''), next, listed);
  return { name: column.name, levels: all.filter(({ level }) => level), rows: listed };
}
