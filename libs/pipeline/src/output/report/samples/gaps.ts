// Where a column has no value. Every row is looked at, through a small buffer: a sample would miss
// the one short outage that the map is there to show.
import { FREE } from '../../../core/kernels/contract.js';
import { loadKernels } from '../../../core/kernels/kernels.js';
import { isPlottable, type TableColumn } from '../../../core/profile/table.js';
import { readLineChunks, readValuesFrom } from '../../../store/stored-columns.js';

/** 256 kB of values: few reads, and little memory. */
const MAX_CHUNK_ROWS = 1 << 15;

/** The first row of each of `bands` equal stretches, and the row after the last. */
export function bandEdges(rows: number, bands: number): number[] {
  return Array.from({ length: bands + 1 }, (_, band) => Math.ceil((band * rows) / bands));
}

function countNaNs(values: Float64Array, firstRow: number, rows: number, gaps: Uint32Array): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== values[i]) gaps[Math.floor(((firstRow + i) * gaps.length) / rows)]++;
  }
}

/** Returns the row after the chunk's last. */
function countEmptyLines(chunk: Buffer, firstRow: number, rows: number, gaps: Uint32Array): number {
  const kernels = loadKernels();
  const from = kernels.put(gaps);
  kernels.put(chunk, from);
  const row = kernels.call.countEmptyLines(
    from,
    from + chunk.length,
    firstRow,
    rows,
    FREE,
    gaps.length,
  );
  gaps.set(kernels.integers.subarray(FREE / 4, FREE / 4 + gaps.length));
  return row;
}

/** How many rows of each band have no value. */
export function gapsByBand(
  folder: string,
  column: TableColumn,
  rows: number,
  bands: number,
): Uint32Array {
  if (column.count === 0) {
    const edges = bandEdges(rows, bands);
    return Uint32Array.from({ length: bands }, (_, band) => edges[band + 1] - edges[band]);
  }
  const gaps = new Uint32Array(bands);
  const chunkRows = Math.min(rows, MAX_CHUNK_ROWS);
  let row = 0;
  if (isPlottable(column)) {
    for (const chunk = new Float64Array(chunkRows); row < rows; row += chunkRows) {
      countNaNs(readValuesFrom(folder, column, row, chunk), row, rows, gaps);
    }
  } else {
    for (const chunk of readLineChunks(folder, column, 8 * chunkRows)) {
      row = countEmptyLines(chunk, row, rows, gaps);
    }
  }
  return gaps;
}
