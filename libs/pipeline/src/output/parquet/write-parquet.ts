// Writes the table as Parquet, one row group at a time.
import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import { PARQUET_METADATA_KEY, type ParquetMetadata } from '../../core/profile/parquet-metadata.js';
import { layoutOf } from '../../store/layout.js';
import { MAX_INTEGER_DIGITS, readTable, type ValueType } from '../../store/stored-table.js';
import type { ProfileContext } from '../output.js';

/** Of text in the column files. As values, a group takes some twenty times as much memory. */
const ROW_GROUP_BYTES = 1 << 23;

const ELEMENTS: Record<ValueType, Omit<SchemaElement, 'name'>> = {
  int64: { type: 'INT64' },
  int128: {
    type: 'FIXED_LEN_BYTE_ARRAY',
    type_length: 16,
    converted_type: 'DECIMAL',
    precision: MAX_INTEGER_DIGITS,
    scale: 0,
  },
  number: { type: 'DOUBLE' },
  // Parquet's own type for times ends at 24 hours, and a duration may not.
  time: { type: 'DOUBLE' },
  datetime: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MICROS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' },
  },
  boolean: { type: 'BOOLEAN' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
};

export function writeParquet({ unredacted: table, folder, writeFile }: ProfileContext): void {
  const { columns, batches } = readTable(folder, table);
  const schema: SchemaElement[] = [
    { name: 'root', num_children: columns.length },
    ...columns.map(({ name, valueType }) => ({
      ...ELEMENTS[valueType],
      name,
      repetition_type: 'OPTIONAL' as const,
    })),
  ];
  const metadata: ParquetMetadata = {
    columns: columns.map(({ name, type, unit }) => ({
      name,
      type,
      unit: type === 'time' ? 's' : unit,
    })),
  };
  const kvMetadata = [{ key: PARQUET_METADATA_KEY, value: JSON.stringify(metadata) }];
  writeFile(`${layoutOf(table).stem}.parquet`, (append) => {
    const bytes = new ByteWriter();
    const flush = (): void => {
      append(bytes.getBytes());
      bytes.index = 0;
    };
    const writer = new ParquetWriter({ writer: bytes, schema, kvMetadata });
    for (const { values } of batches(ROW_GROUP_BYTES)) {
      const columnData = columns.map(({ name }, index) => ({ name, data: values[index] }));
      // The writer returns a promise only if its target does.
      void writer.write({ columnData, rowGroupSize: columnData[0].data.length });
      flush();
    }
    void writer.finish();
    flush();
  });
}
