// The AWS SDK retries throttling, server errors and cut requests. It does not go on with an answer
// that breaks off, nor tell a refused write from one whose first answer was lost. Both are done here.
import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import * as s3 from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { parseBucketUrl } from '@csvmill/settings/light';
import { InputChangedError } from '../../core/errors.js';
import { archivedError, bucketErrorOf, isAbsent, statusOf, wasRetried } from './bucket-errors.js';
import { deleteCommandOf, newS3Client, SILENCE_MILLISECONDS } from './s3-client.js';
import type { ObjectContent, ReadOptions, Storage, StoredObject, WriteOptions } from './storage.js';

/** S3's limits: keys in one request to delete, and parts of one upload. */
const [MAX_KEYS_TO_DELETE, MAX_PARTS] = [1000, 10_000];
/** Four parts of an upload are in memory at once. Smaller parts would take more requests. */
const PART_BYTES = 16 << 20;
/** How often in a row an answer may break off before it has brought a byte. */
const MAX_FRUITLESS_TRIES = 5;
/** An error for one key of a request to delete comes without the status that it would have alone. */
const STATUS_OF_CODE: Partial<Record<string, number>> = {
  AccessDenied: 403,
  InternalError: 500,
  ServiceUnavailable: 503,
  SlowDown: 503,
};
/** So that a browser shows these when they are opened straight from the bucket. */
const CONTENT_TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.json': 'application/json',
  '.txt': 'text/plain; charset=utf-8',
};

/** Whole seconds, because a listing may give milliseconds where a header cannot. */
function objectOf(key: string, bytes = 0, etag = '', modified = new Date(0)): StoredObject {
  const modifiedAt = Math.floor(modified.getTime() / 1000) * 1000;
  return { key, bytes, version: etag.replaceAll('"', ''), modifiedAt };
}

/** The chunks of an answer, which ends in an error if the server falls silent. */
async function* chunksOf(body: Readable): AsyncGenerator<Buffer> {
  const giveUp = (): void => void body.destroy(new Error('the answer stopped'));
  let timer = setTimeout(giveUp, SILENCE_MILLISECONDS);
  try {
    for await (const chunk of body) {
      clearTimeout(timer);
      yield chunk as Buffer;
      timer = setTimeout(giveUp, SILENCE_MILLISECONDS);
    }
  } finally {
    clearTimeout(timer);
  }
}

export class BucketStorage implements Storage {
  readonly isMetered = true;
  private readonly bucket: string;
  private readonly prefix: string;
  private isClosed = false;

  constructor(
    readonly location: string,
    private readonly client: s3.S3Client,
  ) {
    ({ bucket: this.bucket, prefix: this.prefix } = parseBucketUrl(location));
    // Runs before each try, so that retries do not keep a process alive that has been stopped.
    client.middlewareStack.add(
      (next) => (request) => (this.isClosed ? Promise.reject(new Error('closed')) : next(request)),
      { step: 'deserialize' },
    );
  }

  static async open<Opened>(
    this: new (location: string, client: s3.S3Client) => Opened,
    location: string,
    endpoint?: string,
  ): Promise<Opened> {
    return new this(location.replace(/\/+$/, ''), await newS3Client(endpoint));
  }

  async *list(prefix: string): AsyncGenerator<StoredObject> {
    // XML cannot hold every character that a key can.
    const input = {
      Bucket: this.bucket,
      Prefix: this.prefix + prefix,
      EncodingType: 'url' as const,
    };
    try {
      for await (const page of s3.paginateListObjectsV2({ client: this.client }, input)) {
        for (const { Key = '', Size, ETag, LastModified } of page.Contents ?? []) {
          const key = page.EncodingType ? decodeURIComponent(Key.replaceAll('+', ' ')) : Key;
          yield objectOf(key.slice(this.prefix.length), Size, ETag, LastModified);
        }
      }
    } catch (error) {
      this.fail(error);
    }
  }

  async stat(key: string): Promise<StoredObject | undefined> {
    return this.client.send(new s3.HeadObjectCommand(this.target(key))).then(
      (head) => objectOf(key, head.ContentLength, head.ETag, head.LastModified),
      (error: unknown) => (isAbsent(error) ? undefined : this.fail(error)),
    );
  }

  async read(key: string, options: ReadOptions = {}): ReturnType<Storage['read']> {
    const found = await this.get(key, options);
    if (!found) return undefined;
    const { body, ...object } = found;
    const [start, end] = options.range ?? [0, Infinity];
    const chunks = this.resumed(object, body, [start, Math.min(end, object.bytes)]);
    const content = Readable.from(chunks, { objectMode: false });
    return { ...object, content: content.once('close', () => body.destroy()) };
  }

  async write(
    key: string,
    content: ObjectContent,
    { ifVersion }: WriteOptions = {},
  ): Promise<boolean> {
    const isText = typeof content === 'string';
    const condition = ifVersion ? { IfMatch: `"${ifVersion}"` } : { IfNoneMatch: '*' };
    const upload = new Upload({
      client: this.client,
      partSize: Math.max(PART_BYTES, isText ? 0 : Math.ceil(content.bytes / MAX_PARTS)),
      params: {
        ...this.target(key),
        ...(ifVersion !== undefined && condition),
        ContentType: CONTENT_TYPES[posix.extname(key)],
        Body: isText ? Buffer.from(content) : Readable.from(content.chunks, { objectMode: false }),
      },
    });
    try {
      await upload.done();
      return true;
    } catch (error) {
      // 409 means that another write to the key was under way.
      const isUnmet = [409, 412].includes(statusOf(error) ?? 0) || isAbsent(error);
      if (ifVersion === undefined || !isUnmet) this.fail(error);
      const stored = isText && wasRetried(error) ? await this.read(key) : undefined;
      return stored !== undefined && (await text(stored.content)) === content;
    }
  }

  async remove(keys: string[]): Promise<void> {
    for (let start = 0; start < keys.length; start += MAX_KEYS_TO_DELETE) {
      const batch = keys.slice(start, start + MAX_KEYS_TO_DELETE);
      const Delete = { Objects: batch.map((key) => ({ Key: this.prefix + key })), Quiet: true };
      const command = deleteCommandOf({ Bucket: this.bucket, Delete });
      const { Errors = [] } = await this.client.send(command).catch(this.fail);
      // The request succeeds even if it deletes nothing.
      const code = Errors.find(({ Code }) => Code !== 'NoSuchKey')?.Code;
      if (code)
        this.fail({ name: code, $metadata: { httpStatusCode: STATUS_OF_CODE[code] ?? 400 } });
    }
  }

  /** Looks at the first thousand. The next call gets to those after them. */
  async abortUploads(isAbandoned: (key: string, startedAt: number) => boolean): Promise<void> {
    const { bucket: Bucket, prefix: Prefix } = this;
    const listing = new s3.ListMultipartUploadsCommand({ Bucket, Prefix });
    const { Uploads = [] } = await this.client.send(listing).catch(this.fail);
    for (const { Key = '', UploadId, Initiated = new Date() } of Uploads) {
      if (!Key.startsWith(Prefix) || !isAbandoned(Key.slice(Prefix.length), Initiated.getTime()))
        continue;
      await this.client
        .send(new s3.AbortMultipartUploadCommand({ Bucket, Key, UploadId }))
        .catch((error: unknown) => isAbsent(error) || this.fail(error));
    }
  }

  close(): void {
    this.isClosed = true;
    this.client.destroy();
  }

  private readonly fail = (error: unknown): never => {
    throw bucketErrorOf(error, this.location);
  };

  private target(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + key };
  }

  private async get(
    key: string,
    { version, range }: ReadOptions,
  ): Promise<(StoredObject & { body: Readable }) | undefined> {
    const IfMatch = version && `"${version}"`;
    const Range = range && `bytes=${range[0]}-${range[1] - 1}`;
    const got = await this.client
      .send(new s3.GetObjectCommand({ ...this.target(key), IfMatch, Range }))
      .catch((error: unknown) => {
        if ((error as Error).name === 'InvalidObjectState')
          throw archivedError(`${this.location}/${key}`);
        // 416 means that the range lies past the end, so the object has become shorter.
        const isOther = version && [412, 416].includes(statusOf(error) ?? 0);
        return isOther || isAbsent(error) ? undefined : this.fail(error);
      });
    const bytes = Number(got?.ContentRange?.split('/')[1] ?? got?.ContentLength);
    const found = got && {
      ...objectOf(key, bytes, got.ETag, got.LastModified),
      body: got.Body as Readable,
    };
    // The version is compared here too, in case the store ignores If-Match on reads.
    if (!version || found?.version === version) return found;
    found?.body.destroy();
    throw new InputChangedError();
  }

  /** Asks for the rest of the same version whenever an answer breaks off. */
  private async *resumed(
    { key, version }: StoredObject,
    first: Readable,
    [start, end]: [number, number],
  ): AsyncGenerator<Buffer> {
    let [body, position, tries]: [Readable | undefined, number, number] = [first, start, 0];
    while (body) {
      let failure: unknown = new Error('the answer was cut short');
      try {
        for await (const chunk of chunksOf(body)) {
          [position, tries] = [position + chunk.length, 0];
          yield chunk;
        }
      } catch (error) {
        failure = error;
      }
      if (position === end) return;
      if (position > end) this.fail(new Error('it sent more than the range that was asked for'));
      if (++tries > MAX_FRUITLESS_TRIES) this.fail(failure);
      body = (await this.get(key, { version, range: [position, end] }))?.body;
    }
  }
}
