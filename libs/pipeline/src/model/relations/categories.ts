// The rows of each level of a category column, read from the bytes of their column files.
import type { TableColumn } from '../../profile/table.js';
import { readLineChunks, unescapeLine } from '../../store/stored-columns.js';

const LF = 0x0a;
const MOST_BYTES_PER_LEVEL = 100;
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
  rows = 0;
  /** A node is 256 entries: where each byte leads, and under LF the code of the level. */
  private nodes = new Int32Array(256 * 16);
  private used = 256;

  constructor(
    /** For each row, its level counting from 1, or 0 if it has none. */
    readonly codes: Uint16Array,
    private readonly mostLevels: number,
  ) {}

  /** False once there are too many levels, or their texts are too long to be names. */
  read(chunk: Buffer): boolean {
    const { codes } = this;
    let { nodes, rows } = this;
    for (let i = 0, node = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (nodes[node + byte] === 0 && (byte !== LF || node !== 0)) {
        if (!(byte === LF ? this.addLevel(node, chunk, i) : this.addNode(node + byte)))
          return false;
        nodes = this.nodes;
      }
      node = nodes[node + byte];
      if (byte !== LF) continue;
      codes[rows++] = node;
      node = 0;
    }
    this.rows = rows;
    return true;
  }

  private addLevel(node: number, chunk: Buffer, end: number): boolean {
    const text = chunk.toString('utf8', chunk.lastIndexOf(LF, end - 1) + 1, end);
    this.nodes[node + LF] = this.levels.push(unescapeLine(text));
    return this.levels.length <= this.mostLevels;
  }

  private addNode(entry: number): boolean {
    if (this.used === this.nodes.length) {
      const grown = new Int32Array(2 * this.used);
      grown.set(this.nodes);
      this.nodes = grown;
    }
    this.nodes[entry] = this.used;
    this.used += 256;
    return this.used <= 256 * MOST_BYTES_PER_LEVEL * this.mostLevels;
  }
}

/** A counting sort of the rows by code. Code 0, which is no level, comes first. */
function rowsByLevel(codes: Uint16Array, names: string[]): Omit<Category, 'name'> {
  const next = new Uint32Array(names.length + 2);
  for (let row = 0; row < codes.length; row++) next[codes[row] + 1]++;
  for (let code = 1; code < next.length; code++) next[code] += next[code - 1];
  const levels = names.map((level, i) => ({ level, start: next[i + 1], end: next[i + 2] }));
  const rows = new Uint32Array(codes.length);
  for (let row = 0; row < codes.length; row++) rows[next[codes[row]]++] = row;
  return { levels, rows };
}

/** The column as a category, or null if it has more than `mostLevels` levels. */
export function readCategory(
  folder: string,
  column: TableColumn,
  rows: number,
  mostLevels: number,
): Category | null {
  const tree = new LevelTree(new Uint16Array(rows), mostLevels);
  for (const chunk of readLineChunks(folder, column, CHUNK_BYTES)) {
    if (!tree.read(chunk)) return null;
  }
  const found = rowsByLevel(tree.codes, tree.levels);
  // In the file of a plottable column, NaN stands for no value.
  const levels = found.levels.filter(({ level }) => column.array === null || level !== 'NaN');
  return { name: column.name, levels, rows: found.rows };
}
