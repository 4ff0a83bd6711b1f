// The words with which a non-text cell can begin: missing-value markers, booleans, date words and
// currencies. The text kernel copies a cell that begins with any other word without parsing it.
import { VALUE_PREFIX_BITS } from '../../core/kernels/contract.js';
import { foldedHashOf } from '../../core/bytes/bytes.js';
import { DATE_WORDS } from './dates/date-words.js';
import { CURRENCY_WORDS } from '../../core/vocabulary/units.js';
import { USUAL_WORDS } from '../../core/vocabulary/words.js';

let builtIn: Uint8Array | undefined;

function withPrefixes(bits: Uint8Array, words: string[]): Uint8Array {
  for (const word of words) {
    const bit = foldedHashOf(word.trim().replace(/[^a-z].*/is, '')) % VALUE_PREFIX_BITS;
    bits[bit >> 3] |= 1 << (bit & 7);
  }
  return bits;
}

/** A bit set of the hashes of these words, and of the user's missing-value markers. */
export function valuePrefixesOf(markers?: string[]): Uint8Array {
  builtIn ??= withPrefixes(new Uint8Array(VALUE_PREFIX_BITS / 8), [
    ...USUAL_WORDS,
    ...DATE_WORDS,
    ...CURRENCY_WORDS,
    // Financial years, and non-detects.
    ...['fy', 'nd', 'below'],
  ]);
  return markers ? withPrefixes(builtIn.slice(), markers) : builtIn;
}
