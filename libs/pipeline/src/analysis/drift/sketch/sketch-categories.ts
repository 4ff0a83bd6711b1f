import { createHash } from 'node:crypto';
import { LF } from '../../../core/bytes/bytes.js';
import { seededRandom } from '../../../stats/arrays/sample.js';
import type { TableColumn } from '../../../core/profile/table.js';
import { rowBuffer } from '../../../store/row-buffers.js';
import { readLineChunks } from '../../../store/stored-columns.js';
import { shortened } from '../../../core/text/column-format.js';
import { dependenceOf, greaterOf, INDEPENDENT } from './dependence.js';
import type { CategorySketch, Dependence } from './sketch.js';

/** A column with more different values than this holds names, keys or prose. */
export const MAX_CATEGORIES = 2000;
/** Longer texts are cut, which bounds the size of a sketch. */
const MAX_LETTERS = 200;

/** Numbers the different lines of a column file, without making a string of each. */
class Dictionary {
  readonly lines: Buffer[] = [];
  /** Open addressing; an entry is a line's code plus 1. */
  private readonly slots = new Uint16Array(1 << 13);

  /** The code of a line, or -1 if it is new and the dictionary is full. */
  codeOf(chunk: Buffer, start: number, end: number, hash: number): number {
    const { slots, lines } = this;
    for (let slot = hash >>> 19; ; slot = (slot + 1) % slots.length) {
      if (slots[slot] === 0) {
        if (lines.length === MAX_CATEGORIES) return -1;
        slots[slot] = lines.push(Buffer.from(chunk.subarray(start, end)));
      }
      const line = lines[slots[slot] - 1];
      let same = line.length === end - start;
      for (let at = 0; same && at < line.length; at++) same = line[at] === chunk[start + at];
      if (same) return slots[slot] - 1;
    }
  }
}

/** Fills `codes` with each row's code: NaN without a value, and -1 once there are too many. */
function encode(folder: string, column: TableColumn, codes: Float64Array): Buffer[] {
  const dictionary = new Dictionary();
  let [row, code] = [0, 0];
  for (const chunk of readLineChunks(folder, column)) {
    for (let at = 0, start = 0, hash = 0; at < chunk.length; at++) {
      if (chunk[at] !== LF) {
        hash = Math.imul(hash ^ chunk[at], 0x9e3779b1);
        continue;
      }
      if (at > start && code >= 0) code = dictionary.codeOf(chunk, start, at, hash);
      codes[row++] = at > start ? code : NaN;
      start = at + 1;
      hash = 0;
    }
    if (code < 0 && column.missing === 0) break;
  }
  codes.fill(-1, row);
  return dictionary.lines;
}

/** Cuts a long text, and adds a digest so that texts with the same start stay distinct. */
function textOf(line: Buffer): string {
  const text = line.toString();
  if (text.length <= MAX_LETTERS) return text;
  const digest = createHash('sha256').update(line).digest('hex').slice(0, 12);
  return `${shortened(text, MAX_LETTERS)} ${digest}`;
}

/** Gives each category a random score, so that the rows become a series like any other. */
function dependenceOfCodes(codes: Float64Array, categories: number, seed: number): Dependence {
  const scoreOfCode = Float64Array.from({ length: categories }, seededRandom(seed));
  const scores = rowBuffer(2, codes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++)
    if (codes[row] >= 0) scores[count++] = scoreOfCode[codes[row]];
  return dependenceOf(scores.subarray(0, count));
}

interface SketchedCategories {
  categories?: CategorySketch;
  /** Where the rows of each value end, if they stand together. */
  groupEnds?: number[];
}

/** Leaves `codes`, which has one entry a row, with NaN in the rows without a value. */
export function sketchCategories(
  folder: string,
  column: TableColumn,
  codes: Float64Array,
): SketchedCategories {
  const lines = encode(folder, column, codes);
  if (lines.length === 0) return {};
  const counts = lines.map(() => 0);
  const starts: number[] = [];
  for (let row = 0, before = -1; row < codes.length; row++) {
    const code = codes[row];
    if (!(code >= 0)) continue;
    counts[code]++;
    if (code !== before && starts.length <= lines.length) starts.push(row);
    before = code;
  }
  const cut = codes.includes(-1);
  const grouped = !cut && starts.length === lines.length;
  const order = counts.map((_, code) => code).sort((a, b) => counts[b] - counts[a]);
  const dependence = (seed: number): Dependence => dependenceOfCodes(codes, lines.length, seed);
  const categories: CategorySketch = {
    values: cut ? [] : order.map((code) => textOf(lines[code])),
    counts: order.map((code) => counts[code]),
    cut,
    grouped,
    dependence: cut ? INDEPENDENT : greaterOf(dependence(1), dependence(2)),
  };
  return { categories, groupEnds: grouped ? [...starts.slice(1), codes.length] : undefined };
}
