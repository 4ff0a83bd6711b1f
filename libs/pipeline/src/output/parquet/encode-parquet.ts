// Encodes batches of stored values as Parquet, one row group at a time.
import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import { MAX_INTEGER_DIGITS, type StoredValue, type ValueType } from '../../store/stored-table.js';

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

/** The file in pieces, each of which is valid until the next is asked for. */
export function* encodeParquet(
  columns: { name: string; valueType: ValueType }[],
  batches: Iterable<{ values: StoredValue[][] }>,
  kvMetadata?: { key: string; value: string }[],
): Generator<Uint8Array> {
  const schema: SchemaElement[] = [
    { name: 'root', num_children: columns.length },
    ...columns.map(({ name, valueType }) => ({
      ...ELEMENTS[valueType],
      name,
      repetition_type: 'OPTIONAL' as const,
    })),
  ];
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({ writer: bytes, schema, kvMetadata });
  for (const { values } of batches) {
    const columnData = columns.map(({ name }, index) => ({ name, data: values[index] }));
    // The writer returns a promise only if its target does.
    void writer.write({ columnData, rowGroupSize: columnData[0].data.length });
    yield bytes.getBytes();
    bytes.index = 0;
  }
  void writer.finish();
  yield bytes.getBytes();
}
