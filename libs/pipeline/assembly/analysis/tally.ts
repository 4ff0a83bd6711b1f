// Counts how often each double occurs, in a hash table that the caller has cleared.
import { MAX_TALLIED, TALLY_SLOT_BITS } from '../../src/core/kernels/contract';
import { GOLDEN } from './hashing';

const SLOTS: usize = 1 << TALLY_SLOT_BITS;

/**
 * A slot of `table` is two bytes: the number of a value, counting from 1. `found` has 16 bytes for
 * each number: the value and its count, as doubles. It holds `distinct` values so far. Returns how
 * many it holds afterwards, or -1 if there are too many or the table is crowded.
 */
export function tallyValues(
  from: usize,
  end: usize,
  table: usize,
  found: usize,
  distinct: i32,
): i32 {
  // One for each value, on average.
  let probesLeft = i32(end - from) >> 3;
  for (let at = from; at < end; at += 8) {
    const bits = load<u64>(at);
    let slot = usize(((bits ^ (bits >> 32)) * GOLDEN) >> (64 - TALLY_SLOT_BITS));
    let entry = found + 16 * load<u16>(table + 2 * slot);
    while (entry !== found && load<u64>(entry) !== bits) {
      if (--probesLeft < 0) return -1;
      slot = (slot + 1) & (SLOTS - 1);
      entry = found + 16 * load<u16>(table + 2 * slot);
    }
    if (entry === found) {
      if (++distinct > MAX_TALLIED) return -1;
      store<u16>(table + 2 * slot, distinct);
      entry = found + 16 * distinct;
      store<u64>(entry, bits);
      store<f64>(entry, 0, 8);
    }
    store<f64>(entry, load<f64>(entry, 8) + 1, 8);
  }
  return distinct;
}
