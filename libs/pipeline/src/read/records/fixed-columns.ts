// In aligned text, a word's position tells its column, even where cells are blank or hold spaces.
import { isDigit, SPACE } from '../../core/bytes/bytes.js';

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/**
 * Regroups the `count` words of a line, as stored in `cells`, into one cell for each column, and
 * returns the number of cells. A line with a word across an edge is left as it is.
 */
export function placeInColumns(
  bytes: Buffer,
  lineStart: number,
  edges: number[],
  cells: Int32Array,
  base: number,
  count: number,
): number {
  const placed = new Array<number>(2 * (edges.length + 1)).fill(lineStart);
  let [at, position, column] = [lineStart, 0, 0];
  const positionOf = (offset: number): number => {
    for (; at < offset; at++) if (!isContinuation(bytes[at])) position++;
    return position;
  };
  for (let slot = base; slot < base + 2 * count; slot += 2) {
    const first = positionOf(cells[slot]);
    while (column < edges.length && edges[column] < first) column++;
    if (column < edges.length && edges[column] < positionOf(cells[slot + 1])) return count;
    if (placed[2 * column + 1] === lineStart) placed[2 * column] = cells[slot];
    placed[2 * column + 1] = cells[slot + 1];
  }
  cells.set(placed, base);
  return edges.length + 1;
}

/**
 * Cuts the `count` words of a line into one cell for each field, where numbers fill their fields and
 * so touch. Returns the number of cells. A line is left as it is unless each field then holds one word.
 */
export function cutAtFieldEnds(
  bytes: Buffer,
  lineStart: number,
  fieldEnds: number[],
  cells: Int32Array,
  base: number,
  count: number,
): number {
  if (cells[base + 2 * count - 1] !== lineStart + fieldEnds[fieldEnds.length - 1]) return count;
  const cut: number[] = [];
  let from = lineStart;
  for (const position of fieldEnds) {
    const to = lineStart + position;
    if (
      from > lineStart &&
      bytes[from] > SPACE &&
      bytes[from - 1] > SPACE &&
      !isDigit(bytes[from - 1])
    )
      return count;
    while (from < to && bytes[from] === SPACE) from++;
    let end = to;
    while (end > from && bytes[end - 1] === SPACE) end--;
    if (from === end || bytes.subarray(from, end).includes(SPACE)) return count;
    cut.push(from, end);
    from = to;
  }
  cells.set(cut, base);
  return fieldEnds.length;
}
