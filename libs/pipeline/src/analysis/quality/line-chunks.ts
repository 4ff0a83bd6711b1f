import { LF } from '../../core/bytes/bytes.js';
import type { TableColumn } from '../../core/profile/table.js';
import { readLineChunks } from '../../store/stored-columns.js';

/** Small enough to stay in the processor's cache. */
const CHUNK_BYTES = 1 << 18;
/** A few hundred lines, which answer most questions about a column. */
const FIRST_BYTES = 4096;

/** A column's lines in chunks, which start short and double in length. */
export function* lineChunksOf(folder: string, column: TableColumn): Generator<Buffer, void> {
  let bytes = FIRST_BYTES;
  for (let chunk of readLineChunks(folder, column, CHUNK_BYTES)) {
    for (; chunk.length > 2 * bytes; bytes *= 2) {
      const end = chunk.indexOf(LF, bytes) + 1;
      yield chunk.subarray(0, end);
      chunk = chunk.subarray(end);
    }
    if (chunk.length > 0) yield chunk;
  }
}
