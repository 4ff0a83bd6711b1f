// Buffers of one number a row, kept from task to task: fresh memory costs more than several
// passes over it. A task runs to its end without a pause, so it has them to itself, and they are
// held weakly, so an idle process gives them back.

const buffers: (WeakRef<Float64Array> | undefined)[] = [];

/** The buffer in that slot, with whatever it held last. */
export function rowBuffer(slot: 0 | 1 | 2, rows: number): Float64Array {
  let buffer = buffers[slot]?.deref();
  if (!buffer || buffer.length < rows) {
    buffer = new Float64Array(rows);
    buffers[slot] = new WeakRef(buffer);
  }
  return buffer.subarray(0, rows);
}
