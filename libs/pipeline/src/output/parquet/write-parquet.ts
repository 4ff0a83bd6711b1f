// Writes the table as Parquet, with what Parquet's types cannot say about its columns.
import { PARQUET_METADATA_KEY, type ParquetMetadata } from '../../core/profile/parquet-metadata.js';
import { layoutOf } from '../../store/layout.js';
import { readTable } from '../../store/stored-table.js';
import type { ProfileContext } from '../output.js';
import { encodeParquet } from './encode-parquet.js';

/** Of text in the column files. As values, a group takes some twenty times as much memory. */
const ROW_GROUP_BYTES = 1 << 23;

export function writeParquet({ unredacted: table, folder, writeFile }: ProfileContext): void {
  const { columns, batches } = readTable(folder, table);
  const metadata: ParquetMetadata = {
    columns: columns.map(({ name, type, unit }) => ({
      name,
      type,
      unit: type === 'time' ? 's' : unit,
    })),
  };
  const kvMetadata = [{ key: PARQUET_METADATA_KEY, value: JSON.stringify(metadata) }];
  writeFile(`${layoutOf(table).stem}.parquet`, (append) => {
    for (const bytes of encodeParquet(columns, batches(ROW_GROUP_BYTES), kvMetadata)) append(bytes);
  });
}
