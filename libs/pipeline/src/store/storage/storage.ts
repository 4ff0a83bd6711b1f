// Where inputs and results are kept: a folder or a bucket. A key is a relative path with `/`.
import type { Readable } from 'node:stream';

export interface StoredObject {
  key: string;
  bytes: number;
  /** Changes whenever the content does. In a bucket, it is the ETag. */
  version: string;
  /** In Unix milliseconds. */
  modifiedAt: number;
}

export interface ReadOptions {
  /** Throws `InputChangedError` if the object has another version, or is gone. */
  version?: string;
  /** The first byte, and the one after the last. */
  range?: [start: number, end: number];
}

export interface WriteOptions {
  /** Writes only if the object has this version. Null: only if there is no such object. */
  ifVersion?: string | null;
}

/** Text, or so many bytes in pieces. */
export type ObjectContent = string | { bytes: number; chunks: AsyncIterable<Uint8Array> };

export interface Storage {
  /** The absolute path or the `s3://` URL, for messages. */
  readonly location: string;
  /** Set for a folder, whose files can also be opened, watched and renamed directly. */
  readonly folder?: string;
  /** Each request takes time and costs money, so callers make as few as they can. */
  readonly isMetered: boolean;
  /** The objects below a key that ends in `/`, at any depth, or all of them for ''. */
  list(prefix: string): AsyncIterable<StoredObject>;
  stat(key: string): Promise<StoredObject | undefined>;
  /** The content is that of the version given with it. `bytes` is the whole object's size. */
  read(
    key: string,
    options?: ReadOptions,
  ): Promise<(StoredObject & { content: Readable }) | undefined>;
  /** All or nothing, and durable. Gives false if the condition does not hold. */
  write(key: string, content: ObjectContent, options?: WriteOptions): Promise<boolean>;
  /** Keys that do not exist are passed over. */
  remove(keys: string[]): Promise<void>;
  /** Deletes the parts of large writes that never ended. Only a bucket keeps such parts. */
  abortUploads(isAbandoned: (key: string, startedAt: number) => boolean): Promise<void>;
  close(): void;
}

/** The bucket is at fault, not the file. */
export class BucketError extends Error {
  override readonly name = 'BucketError';
  readonly code = 'bucket-error';

  constructor(
    cause: string,
    readonly remedy: string,
    /** The store has refused the request, as opposed to being away or overloaded. */
    readonly isRefusal = false,
  ) {
    super(cause);
  }
}
