import { parquetMetadata, type FileMetaData } from 'hyparquet';
import { ByteWriter, parquetWriteBuffer } from 'hyparquet-writer';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { describe, expect, it } from 'vitest';
import { readByFormat } from '../../../../../../test/support/formats.js';
import { read } from '../../../../../../test/support/reading.js';

it('keeps rows of nulls at the end', async () => {
  const columnData = ['low', 'high'].map((name) => ({ name, data: [1.5, null, null] }));
  const { rows } = await read(Buffer.from(parquetWriteBuffer({ columnData })));
  expect(rows).toEqual([
    [1.5, 1.5],
    [null, null],
    [null, null],
  ]);
});

describe('a footer', () => {
  const sites = Array.from({ length: 40 }, (_, n) => (n % 2 ? 'south' : 'north'));
  const text = `site\n${sites.join('\n')}\n`;

  function withFooter(change: (metadata: FileMetaData) => void): Buffer {
    const columnData = [{ name: 'site', data: sites }];
    const file = parquetWriteBuffer({ columnData, statistics: false });
    const metadata = parquetMetadata(file);
    change(metadata);
    const footer = new ByteWriter();
    writeMetadata(footer, metadata);
    const pages = Buffer.from(file).subarray(0, -metadata.metadata_length - 8);
    return Buffer.concat([pages, Buffer.from(footer.getBuffer()), Buffer.from('PAR1')]);
  }

  it('may state no rows, as those of old writers do', async () => {
    const bytes = withFooter((metadata) => (metadata.num_rows = 0n));
    expect((await readByFormat(bytes)).texts.data).toBe(text);
  });

  it("may leave the dictionary's header out of the size of a column", async () => {
    const bytes = withFooter(({ row_groups: [{ columns }] }) => {
      for (const { meta_data: chunk } of columns) if (chunk) chunk.total_compressed_size -= 13n;
    });
    expect((await readByFormat(bytes)).texts.data).toBe(text);
  });

  it('must not state fewer rows than the pages hold', async () => {
    const bytes = withFooter((metadata) => {
      metadata.num_rows = metadata.row_groups[0].num_rows = 39n;
    });
    await expect(readByFormat(bytes)).rejects.toMatchObject({ code: 'damaged-parquet' });
  });

  it('must not state rows that the file lacks', async () => {
    const bytes = withFooter((metadata) => (metadata.num_rows = 41n));
    await expect(readByFormat(bytes)).rejects.toMatchObject({ code: 'damaged-parquet' });
  });
});
