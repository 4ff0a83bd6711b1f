// Walks the pages of every column before it is decoded, to check them and to measure them.
// A Parquet page may carry a CRC-32 of its stored bytes. hyparquet does not compare it, and most
// damage inside a page decodes to other values without an error.
import { crc32 } from 'node:zlib';
import type { AsyncBuffer, ColumnMetaData, FileMetaData } from 'hyparquet';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';

/** The fields of a page's header that are needed here, by their numbers in parquet.thrift. */
interface PageHeader {
  /** The size of the page as it is stored. */
  field_3?: number;
  /** The CRC-32, as a signed integer. */
  field_4?: number;
  /** A data page of version 1 or 2, with the number of its values. A dictionary has neither. */
  field_5?: { field_1: number };
  field_8?: { field_1: number };
}

/**
 * parquet-mr before 1.2.9 left the header of the dictionary page out of a column's size. This is more
 * than such a header takes.
 */
const UNCOUNTED_BYTES = 100;

async function checkColumnChunk(file: AsyncBuffer, chunk: ColumnMetaData): Promise<void> {
  // Some writers give the offset 0 where there is no dictionary.
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const end = start + Number(chunk.total_compressed_size);
  const bytes = Buffer.from(
    await file.slice(start, Math.min(end + UNCOUNTED_BYTES, file.byteLength)),
  );
  const reader = { view: new DataView(bytes.buffer), offset: 0 };
  for (let values = 0; values < chunk.num_values;) {
    const header = deserializeTCompactProtocol(reader) as PageHeader;
    const { field_3: size, field_4: checksum } = header;
    if (size === undefined || size < 0) throw new Error('a page has no size');
    const page = bytes.subarray(reader.offset, (reader.offset += size));
    if (checksum !== undefined && checksum >>> 0 !== crc32(page))
      throw new Error('a page fails its checksum');
    values += (header.field_5 ?? header.field_8)?.field_1 ?? 0;
  }
  if (reader.offset > bytes.length) throw new Error('a page reaches beyond its column');
  if (start + reader.offset > end) chunk.total_compressed_size = BigInt(reader.offset);
}

/** Also corrects the sizes that the metadata state for columns. */
export async function checkPages(file: AsyncBuffer, metadata: FileMetaData): Promise<void> {
  for (const { columns } of metadata.row_groups) {
    for (const { meta_data: chunk } of columns)
      if (chunk?.num_values) await checkColumnChunk(file, chunk);
  }
}
