// Most long columns are counts or rounded readings, with a few thousand different values.
// Counting those in a table that fits the cache is several times quicker than moving them.

const SLOT_BITS = 16;
const SLOTS = 1 << SLOT_BITS;
const MOST_DISTINCT = SLOTS / 3;

/** False as soon as there are too many different values, or the table is crowded. */
function tally(values: Float64Array, keys: Float64Array, counts: Uint32Array): boolean {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  for (let i = 0, distinct = 0, collisions = 0; i < values.length; i++) {
    const mixed = Math.imul(words[2 * i], 0x85ebca6b) ^ words[2 * i + 1];
    let slot = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> (32 - SLOT_BITS);
    while (keys[slot] !== values[i]) {
      if (counts[slot] === 0) {
        if (++distinct > MOST_DISTINCT) return false;
        keys[slot] = values[i];
      } else {
        if (++collisions > values.length) return false;
        slot = (slot + 1) & (SLOTS - 1);
      }
    }
    counts[slot]++;
  }
  return true;
}

/** Sorts in place and returns true, unless there are too many different values. */
export function tallySort(values: Float64Array): boolean {
  const keys = new Float64Array(SLOTS).fill(NaN);
  const counts = new Uint32Array(SLOTS);
  if (!tally(values, keys, counts)) return false;
  const slots = [];
  for (let slot = 0; slot < SLOTS; slot++) if (counts[slot] > 0) slots.push(slot);
  let start = 0;
  for (const slot of slots.sort((a, b) => (keys[a] < keys[b] ? -1 : 1))) {
    values.fill(keys[slot], start, (start += counts[slot]));
  }
  return true;
}
