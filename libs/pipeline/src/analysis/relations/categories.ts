// The rows of each level of a category column, read from the bytes of their column files.
import type { TableColumn } from '../../core/profile/table.js';
import { readLineChunks, unescapeLine } from '../../store/stored-columns.js';

const LF = 0x0a;
/** Longer texts are not names of categories, and each byte takes a node of 1 kB. */
const MAX_BYTES_PER_LEVEL = 100;
const CHUNK_BYTES = 1 << 16;

export interface Category {
  name: string;
  /** In order of first appearance, each with its stretch of `rows`. */
  levels: { level: string; start: number; end: number }[];
  rows: Uint32Array;
}

/** A tree with a branch for each byte: a cell is looked up as it is scanned, with no string. */
class LevelTree {
  readonly levels: string[] = [];
  private rows = 0;
  private node = 0;
  /** A node is 256 entries: where each byte leads, and under LF the code of the level. */
  private nodes = new Int32Array(256 * 16);
  private used = 256;

  constructor(
    /** For each row, its level counting from 1, or 0 if it has none. */
    readonly codes: Uint16Array,
    private readonly maxLevels: number,
  ) {}

  /** False once there are too many levels, or their texts are too long to be names. */
  read(chunk: Buffer): boolean {
    for (let i = this.follow(chunk, 0); i < chunk.length; i = this.follow(chunk, i)) {
      const fits =
        chunk[i] === LF ? this.addLevel(this.node, chunk, i) : this.addNode(this.node + chunk[i]);
      if (!fits) return false;
    }
    return true;
  }

  /** Reads on from byte `i`, and returns where the chunk ends or the tree has no branch. */
  private follow(chunk: Buffer, i: number): number {
    const { codes, nodes } = this;
    let { node, rows } = this;
    for (; i < chunk.length; i++) {
      const byte = chunk[i];
      const next = nodes[node + byte];
      if (next === 0 && (byte !== LF || node !== 0)) break;
      node = next;
      if (byte !== LF) continue;
      codes[rows++] = node;
      node = 0;
    }
    this.node = node;
    this.rows = rows;
    return i;
  }

  private addLevel(node: number, chunk: Buffer, end: number): boolean {
    const text = chunk.toString('utf8', chunk.lastIndexOf(LF, end - 1) + 1, end);
    this.nodes[node + LF] = this.levels.push(unescapeLine(text));
    return this.levels.length <= this.maxLevels;
  }

  private addNode(entry: number): boolean {
    if (this.used === this.nodes.length) {
      const grown = new Int32Array(2 * this.used);
      grown.set(this.nodes);
      this.nodes = grown;
    }
    this.nodes[entry] = this.used;
    this.used += 256;
    return this.used <= 256 * MAX_BYTES_PER_LEVEL * this.maxLevels;
  }
}

function countCodes(codes: Uint16Array, counts: Uint32Array): void {
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
}

function listRows(codes: Uint16Array, next: Uint32Array, rows: Uint32Array): void {
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] > 0) rows[next[codes[row] - 1]++] = row;
  }
}

/** A counting sort by code of the rows that have a level. */
function rowsByLevel(codes: Uint16Array, names: string[]): Omit<Category, 'name'> {
  const counts = new Uint32Array(names.length + 1);
  countCodes(codes, counts);
  let end = 0;
  const levels = names.map((level, i) => ({ level, start: end, end: (end += counts[i + 1]) }));
  const rows = new Uint32Array(end);
  listRows(
    codes,
    Uint32Array.from(levels, ({ start }) => start),
    rows,
  );
  return { levels, rows };
}

/** Numbers in order of size, and other levels by their characters. */
export function byLevel({ level: a }: { level: string }, { level: b }: { level: string }): number {
  const [x, y] = [Number(a), Number(b)];
  return +Number.isNaN(x) - +Number.isNaN(y) || x - y || (a < b ? -1 : 1);
}

/** Each row's level counting from 1, or 0; null if there are more than `maxLevels` levels. */
export function readCodes(
  folder: string,
  column: TableColumn,
  rows: number,
  maxLevels: number,
): { codes: Uint16Array; levels: string[] } | null {
  const tree = new LevelTree(new Uint16Array(rows), maxLevels);
  for (const chunk of readLineChunks(folder, column, CHUNK_BYTES)) {
    if (!tree.read(chunk)) return null;
  }
  return tree;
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
  const found = rowsByLevel(coded.codes, coded.levels);
  // In the file of a plottable column, NaN stands for no value.
  const levels = found.levels.filter(({ level }) => column.array === null || level !== 'NaN');
  return { name: column.name, levels, rows: found.rows };
}
