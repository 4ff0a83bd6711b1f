// The rows of one side of a comparison, kept as Parquet after its column files are gone.
import { appendFileSync } from 'node:fs';
import { findKey, readTable, type loadParquetEncoder } from '@csvmill/pipeline';
import type { Profile, StoredColumn, StoredValue, TableKey } from '@csvmill/pipeline';

export interface KeptColumn extends Pick<StoredColumn, 'name' | 'unit' | 'valueType' | 'count'> {
  /** Its name in the Parquet file. DuckDB would take names that differ in case for one. */
  field: string;
  /** Its name in the answer. Redaction withholds a name that may be a cell. */
  shownName: string;
  isMeasure: boolean;
  /** It is an identifier, or text that never repeats, such as a name. */
  mayIdentify: boolean;
}

export interface KeptRows {
  /** A file with each column's `field`, and `line`. */
  path: string;
  rows: number;
  columns: KeptColumn[];
  key: TableKey;
}

export type KeptPair = Record<'old' | 'now', KeptRows>;

type Encoder = Awaited<ReturnType<typeof loadParquetEncoder>>;

export function writeRows(
  { folder, table }: { folder: string; table: Profile },
  shownNames: string[],
  path: string,
  { encodeParquet }: Encoder,
): KeptRows {
  const reader = readTable(folder, table);
  const columns = reader.columns.map(({ name, unit, valueType, count }, at): KeptColumn => {
    const { purpose, quality } = table.columns[at];
    const isName = purpose === 'text' && quality?.distinct === table.rows;
    const roles = {
      isMeasure: purpose === 'measure',
      mayIdentify: purpose === 'identifier' || isName,
    };
    return { name, unit, valueType, count, field: `c${at}`, shownName: shownNames[at], ...roles };
  });
  function* batches(): Generator<{ values: StoredValue[][] }> {
    for (const { values, sourceLines } of reader.batches()) {
      if (!sourceLines) throw new Error('the lines of the rows are missing');
      yield { values: [...values, Array.from(sourceLines)] };
    }
  }
  const fields = [
    ...columns.map(({ field, valueType }) => ({ name: field, valueType })),
    { name: 'line', valueType: 'number' as const },
  ];
  for (const bytes of encodeParquet(fields, batches())) appendFileSync(path, bytes);
  return { path, rows: table.rows, columns, key: findKey(folder, table) };
}
