// The decoder refuses a block that asks for a dictionary of over 64 MiB, as 7-Zip's highest levels do.
// But a dictionary only holds what the block has unpacked so far, so most blocks never use that much.
// Such a block is given a header that asks for less. If it does reach farther back, decoding fails.
import { crc32 } from 'node:zlib';
import { readRange } from '../file-range.js';
import { ALIGNMENT, NumberReader, type XzBlock } from './xz-streams.js';

export const MAX_DICTIONARY_BYTES = 2 ** 26;
/** How a header states that size, and the largest that the format allows, 4 GiB. */
const [MAX_DICTIONARY_CODE, LAST_VALID_CODE] = [28, 40];
const LZMA2_FILTER = 0x21;
const MAX_HEADER_BYTES = 1024;
const CRC_BYTES = 4;
const [FILTER_COUNT_MASK, HAS_PACKED_SIZE, HAS_UNPACKED_SIZE] = [0x03, 0x40, 0x80];

function dictionaryCodeAt(header: Buffer): number | undefined {
  const flags = header[1];
  const numbers = new NumberReader(header, 2);
  if (flags & HAS_PACKED_SIZE) numbers.next();
  if (flags & HAS_UNPACKED_SIZE) numbers.next();
  for (let filter = 0; filter <= (flags & FILTER_COUNT_MASK); filter++) {
    const [id, propertyBytes] = [numbers.next(), numbers.next()];
    if (id === LZMA2_FILTER) return numbers.at;
    numbers.at += propertyBytes;
  }
  return undefined;
}

/** The header to decode a block with, if its own asks for too large a dictionary. */
export function headerWithSmallerDictionary(path: string, block: XzBlock): Buffer | undefined {
  const opening = readRange(path, block.start, MAX_HEADER_BYTES);
  const header = opening.subarray(0, (opening[0] + 1) * ALIGNMENT);
  const content = header.subarray(0, -CRC_BYTES);
  if (crc32(content) !== header.readUInt32LE(content.length))
    throw new Error('the header of a block fails its checksum');
  const at = dictionaryCodeAt(content);
  if (at === undefined || !(header[at] > MAX_DICTIONARY_CODE && header[at] <= LAST_VALID_CODE))
    return undefined;
  header[at] = MAX_DICTIONARY_CODE;
  header.writeUInt32LE(crc32(content), content.length);
  return header;
}
