// What csvmill states about the columns in a Parquet file that it writes, and reads back from one.
import type { TableColumn } from './table.js';

/** The key in the file's metadata. Its value is a `ParquetMetadata` in JSON. */
export const PARQUET_METADATA_KEY = 'csvmill';

export interface ParquetMetadata {
  columns: Pick<TableColumn, 'name' | 'type' | 'unit'>[];
  /** Of a dataset: what its report should say about how it was merged. */
  warnings?: string[];
}
