/** The encoder's library takes long to load, so only those who write Parquet load it. */
export function loadParquetEncoder(): Promise<typeof import('./encode-parquet.js')> {
  return import('./encode-parquet.js');
}
