// The values of each row group, decoded a page at a time. hyparquet itself decodes a whole group at
// once, which may be the whole file.
import { parquetScan, parquetSchema } from 'hyparquet';
import type { AsyncBuffer, ColumnChunk, FileMetaData, SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { isFlatColumn } from 'hyparquet/src/schema.js';
import { PARSERS } from './cell-text.js';

type Page = ArrayLike<unknown>;
type Decoder = Parameters<typeof readPage>[2];

function* pagesIn(bytes: ArrayBuffer, decoder: Decoder): Generator<Page, void> {
  const reader = { view: new DataView(bytes), offset: 0 };
  let dictionary: ReturnType<typeof convert> | undefined;
  while (reader.offset < bytes.byteLength - 1) {
    const header = parquetHeader(reader);
    const { data = [] } = readPage(reader, header, decoder, dictionary, 0);
    if (header.type === 'DICTIONARY_PAGE') dictionary = convert(data, decoder);
    else yield data;
  }
}

/** Of a column that is neither nested nor repeated, where each value is a row. */
async function flatPages(
  file: AsyncBuffer,
  chunk: ColumnChunk | undefined,
  schemaPath: [root: SchemaTree, column: SchemaTree],
): Promise<Iterator<Page, void>> {
  if (chunk?.file_path) throw new Error('columns in other files are not supported');
  const metadata = chunk?.meta_data;
  if (!metadata) throw new Error('a row group lacks a column');
  const start = Number(metadata.dictionary_page_offset || metadata.data_page_offset);
  return pagesIn(await file.slice(start, start + Number(metadata.total_compressed_size)), {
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
  private page: Page = [];
  private at = 0;

  constructor(private readonly pages: Iterator<Page, void>) {}

  next(): unknown {
    while (this.at === this.page.length) {
      const { done, value } = this.pages.next();
      if (done) throw new Error('a column lacks rows');
      [this.page, this.at] = [value, 0];
    }
    return this.page[this.at++];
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
      const pages = isFlatColumn([root, tree])
        ? await flatPages(file, chunks.get(column), [root, tree])
        : [await scan.readColumn({ rowStart, rowEnd, column })].values();
      values.push(new ColumnValues(pages));
    }
    yield { count, values };
  }
}
