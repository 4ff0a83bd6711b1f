// Buffers of one number a row, kept from task to task: fresh memory costs more than several
// passes over it. A task runs to its end without a pause, so it has them to itself, and they are
// held weakly, so an idle process gives them back.

type Slot = 0 | 1 | 2;

const buffers: (WeakRef<Float64Array> | undefined)[] = [];
/** For each slot, what `keptIn` put there and the note on it, until the slot is taken again. */
const kept: ({ name: string; note: unknown } | undefined)[] = [];

/** The buffer in that slot, with whatever it held last. */
export function rowBuffer(slot: Slot, rows: number): Float64Array {
  kept[slot] = undefined;
  let buffer = buffers[slot]?.deref();
  if (!buffer || buffer.length < rows) {
    buffer = new Float64Array(rows);
    buffers[slot] = new WeakRef(buffer);
  }
  return buffer.subarray(0, rows);
}

/**
 * The buffer in that slot as `fill` leaves it, and the small note that `fill` returns. If the slot
 * still holds what has that name, it is not filled again, so the caller must not change it.
 */
export function keptIn<Note>(
  slot: Slot,
  rows: number,
  name: string,
  fill: (buffer: Float64Array) => Note,
): [Float64Array, Note] {
  const held = buffers[slot]?.deref();
  if (held && kept[slot]?.name === name) return [held.subarray(0, rows), kept[slot].note as Note];
  const buffer = rowBuffer(slot, rows);
  const note = fill(buffer);
  kept[slot] = { name, note };
  return [buffer, note];
}
