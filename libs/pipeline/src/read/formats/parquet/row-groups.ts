// The values of each row group of a Parquet file, to be taken row by row.
import { parquetScan, parquetSchema } from 'hyparquet';
import type { AsyncBuffer, ColumnChunk, Compressors, FileMetaData, SchemaTree } from 'hyparquet';
import { compressors as ofLibrary, decompressLz4Raw } from 'hyparquet-compressors';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { isFlatColumn } from 'hyparquet/src/schema.js';
import { PARSERS } from './cell-text.js';
import { slicesOf, type Slices } from './page-slices.js';

const compressors: Compressors = {
  ...ofLibrary,
  // The library fails on an empty page, such as the dictionary of a column of nulls.
  LZ4_RAW: (bytes, length) => (length === 0 ? new Uint8Array() : decompressLz4Raw(bytes, length)),
};

/** Of a column that is neither nested nor repeated, where each value is a row. */
async function flatSlices(
  file: AsyncBuffer,
  chunk: ColumnChunk | undefined,
  schemaPath: [root: SchemaTree, column: SchemaTree],
): Promise<Slices> {
  if (chunk?.file_path) throw new Error('columns in other files are not supported');
  const metadata = chunk?.meta_data;
  if (!metadata) throw new Error('a row group lacks a column');
  const start = Number(metadata.dictionary_page_offset || metadata.data_page_offset);
  const bytes = await file.slice(start, start + Number(metadata.total_compressed_size));
  return slicesOf(new Uint8Array(bytes), {
    ...metadata,
    pathInSchema: metadata.path_in_schema,
    element: schemaPath[1].element,
    schemaPath,
    compressors,
    parsers: { ...DEFAULT_PARSERS, ...PARSERS },
    utf8: false,
  });
}

export class ColumnValues {
  private slice: ArrayLike<unknown> = [];
  private at = 0;

  constructor(private readonly slices: Slices) {}

  /** Whether values are left in the slice at hand. */
  get hasMore(): boolean {
    return this.at < this.slice.length;
  }

  next(): unknown {
    while (this.at === this.slice.length) {
      const { done, value } = this.slices.next();
      if (done) throw new Error('a column lacks rows');
      [this.slice, this.at] = [value, 0];
    }
    return this.slice[this.at++];
  }
}

export async function* rowGroupsOf(
  file: AsyncBuffer,
  metadata: FileMetaData,
): AsyncGenerator<{ count: number; values: ColumnValues[] }, void> {
  const root = parquetSchema(metadata);
  const scan = await parquetScan({ file, metadata, compressors, parsers: PARSERS, utf8: false });
  let rowEnd = 0;
  for (const { num_rows, columns } of metadata.row_groups) {
    const [rowStart, count] = [rowEnd, Number(num_rows)];
    if (count === 0) continue;
    rowEnd += count;
    const chunks = new Map(columns.map((chunk) => [chunk.meta_data?.path_in_schema[0], chunk]));
    const values: ColumnValues[] = [];
    for (const tree of root.children) {
      const column = tree.element.name;
      // A nested value may reach over pages, and over several columns of the file.
      const slices = isFlatColumn([root, tree])
        ? await flatSlices(file, chunks.get(column), [root, tree])
        : [await scan.readColumn({ rowStart, rowEnd, column })].values();
      values.push(new ColumnValues(slices));
    }
    yield { count, values };
    if (values.some(({ hasMore }) => hasMore)) throw new Error('a column has too many rows');
  }
}
