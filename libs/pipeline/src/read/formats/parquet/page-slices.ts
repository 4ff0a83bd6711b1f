// The values of a column that is neither nested nor repeated, a few thousand at a time. hyparquet
// decodes a whole row group at once, which may be the whole file. Even one page may be too much:
// DuckDB writes pages of up to 100 MB, whose values take ten times that as objects.
import type { DecodedArray } from 'hyparquet';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert } from 'hyparquet/src/convert.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { readPlain } from 'hyparquet/src/plain.js';

/** Few enough that a slice is collected while it is young, which costs next to nothing. */
const SLICE_VALUES = 4096;

export type Slices = Iterator<ArrayLike<unknown>, void>;
export type Decoder = Parameters<typeof readPage>[2];
type Reader = Parameters<typeof readPlain>[0];

function readerOf({ buffer, byteOffset, length }: Uint8Array): Reader {
  return { view: new DataView(buffer, byteOffset, length), offset: 0 };
}

/** Gives a function that takes the next so many of `count` values, which stand as places in a dictionary. */
function lookUp(
  reader: Reader,
  count: number,
  dictionary: DecodedArray,
): (count: number) => ArrayLike<unknown> {
  const places = new Uint32Array(count);
  const bits = reader.view.getUint8(reader.offset++);
  if (bits > 0)
    readRleBitPackedHybrid(reader, bits, places, reader.view.byteLength - reader.offset);
  let at = 0;
  return (length) => Array.from({ length }, (): unknown => dictionary[places[at++]]);
}

/** Of a page of version 1: which rows have a value, and then those values, plain or by a dictionary. */
function* slicesOfPage(
  reader: Reader,
  rows: number,
  decoder: Decoder,
  dictionary?: DecodedArray,
): Generator<unknown[], void> {
  const { type, element } = decoder;
  const present = new Uint8Array(rows);
  if (element.repetition_type === 'REQUIRED') present.fill(1);
  else readRleBitPackedHybrid(reader, 1, present);
  const countIn = (marks: Uint8Array): number => marks.reduce((sum, mark) => sum + mark, 0);
  const take = dictionary
    ? lookUp(reader, countIn(present), dictionary)
    : (count: number): ArrayLike<unknown> =>
        convert(readPlain(reader, type, count, element.type_length), decoder);
  for (let row = 0; row < rows; row += SLICE_VALUES) {
    const marks = present.subarray(row, row + SLICE_VALUES);
    const values = take(countIn(marks));
    const slice: unknown[] = [];
    for (let at = 0, next = 0; at < marks.length; at++)
      slice.push(marks[at] ? values[next++] : null);
    yield slice;
  }
}

/** `bytes` are the pages of one column in one row group. */
export function* slicesOf(bytes: Uint8Array, decoder: Decoder): Slices {
  const reader = readerOf(bytes);
  let dictionary: DecodedArray | undefined;
  while (reader.offset < bytes.length - 1) {
    const header = parquetHeader(reader);
    const { encoding = '', num_values: rows = 0 } = header.data_page_header ?? {};
    const used = encoding.endsWith('_DICTIONARY') ? dictionary : undefined;
    const isLarge = header.type === 'DATA_PAGE' && rows > SLICE_VALUES;
    if (isLarge && decoder.type !== 'BOOLEAN' && (used || encoding === 'PLAIN')) {
      const stored = bytes.subarray(reader.offset, (reader.offset += header.compressed_page_size));
      const { codec, compressors } = decoder;
      const page = decompressPage(stored, header.uncompressed_page_size, codec, compressors);
      yield* slicesOfPage(readerOf(page), rows, decoder, used);
      continue;
    }
    const { data = [] } = readPage(reader, header, decoder, dictionary, 0);
    if (header.type === 'DICTIONARY_PAGE') dictionary = convert(data, decoder);
    else yield data;
  }
}
