// A download is made whole from a snapshot before it is sent, so that a failure is never a short file.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { sqlParquet, takeSnapshot, withDatasetScratch } from '@csvmill/datasets';
import type { ResultFile } from '@csvmill/datasets';
import { PARQUET_METADATA_KEY, type Storage } from '@csvmill/pipeline';
import type { FastifyReply } from 'fastify';
import { endOf } from '../end-of-reply.js';
import { attachmentOf } from '../files/results.js';
import { HttpError } from '../http-error.js';
import { Slots } from '../slots.js';
import { askDuckDb } from './ask-duckdb.js';

/** Leaves the other cores to the workers. */
const MAX_MADE_AT_ONCE = 2;
/** Each keeps a file of its dataset's size on the disk until it has been sent. */
const MAX_UNDER_WAY = 8;
/** Browsers give up after five minutes without an answer. */
const MAX_SECONDS = 280;
/** A caller that takes no byte for this long has gone, and gives up its place. */
const IDLE_MILLISECONDS = 60_000;

export const MEDIA_TYPES = { csv: 'text/csv', parquet: 'application/vnd.apache.parquet' };

export interface Download {
  name: string;
  kind: 'data' | 'revisions';
  format: keyof typeof MEDIA_TYPES;
}

export function unknownDataset(): never {
  throw new HttpError(404, 'unknown-dataset', 'There is no dataset of that name.');
}

export class Downloader {
  private readonly underWay = new Slots('downloads', MAX_UNDER_WAY, 0);
  private readonly making = new Slots('downloads', MAX_MADE_AT_ONCE, MAX_UNDER_WAY);

  constructor(
    private readonly out: Storage,
    private readonly formulaGuard: boolean,
  ) {}

  /** Resolves once the caller has the file, or has gone. */
  async send(download: Download, reply: FastifyReply): Promise<void> {
    const signal = endOf(reply);
    const sendFrom = async (scratch: string): Promise<void> => {
      const path = await this.making.use(() => this.make(download, scratch, signal));
      const { name, kind, format } = download;
      const file = `${name}${kind === 'data' ? '' : '_revisions'}.${format}`;
      const { size } = await stat(path);
      signal.throwIfAborted();
      reply.raw.setTimeout(IDLE_MILLISECONDS, () => reply.raw.destroy());
      void reply
        .type(MEDIA_TYPES[format] + (format === 'csv' ? '; charset=utf-8' : ''))
        .headers({ 'content-disposition': attachmentOf(file), 'content-length': size })
        .send(createReadStream(path));
      if (!signal.aborted) await once(signal, 'abort');
    };
    try {
      await this.underWay.use(() => withDatasetScratch(this.out, sendFrom));
    } catch (error) {
      if (error !== signal.reason) throw error;
    }
  }

  private async make(
    { name, kind, format }: Download,
    scratch: string,
    signal: AbortSignal,
  ): Promise<string> {
    signal.throwIfAborted();
    const snapshot =
      (await takeSnapshot(this.out, name, scratch, (one) => one === kind)) ?? unknownDataset();
    const columns = snapshot.dataset.columns.map(({ name, type, unit }) => ({ name, type, unit }));
    const file: ResultFile = {
      path: join(scratch, 'download'),
      format,
      formulaGuard: this.formulaGuard,
      metadata: kind === 'data' ? { [PARQUET_METADATA_KEY]: JSON.stringify({ columns }) } : {},
    };
    const sql = `from ${sqlParquet([...snapshot[kind].values()])}`;
    await askDuckDb({ sql, scratch, file }, { seconds: MAX_SECONDS, signal });
    return file.path;
  }
}
