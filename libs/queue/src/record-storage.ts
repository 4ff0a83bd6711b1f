// What cannot be made again is kept beside the results, in a folder or a bucket, where it outlasts Redis.
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

/** The service's own folder among the results. */
export const RECORDS_FOLDER = '.csvmill';

/** The part of the results' storage that the queue uses. Each write is whole and durable. */
export interface RecordStorage {
  readonly location: string;
  /** Each request takes time and costs money, as in a bucket. */
  readonly isMetered: boolean;
  list(prefix: string): AsyncIterable<{ key: string }>;
  read(key: string): Promise<{ content: Readable } | undefined>;
  /** With `ifVersion: null`, it gives false and writes nothing if the key is taken. */
  write(key: string, content: string, options?: { ifVersion: null }): Promise<boolean>;
}

/** The texts of the JSON files below a key that ends in `/`, by their names. */
export async function readRecords(
  storage: RecordStorage,
  prefix: string,
): Promise<Map<string, string>> {
  const records = new Map<string, string>();
  for await (const { key } of storage.list(prefix)) {
    const found = key.endsWith('.json') && (await storage.read(key));
    if (found) records.set(key.slice(prefix.length), await text(found.content));
  }
  return records;
}
