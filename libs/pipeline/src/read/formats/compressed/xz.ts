// The decoder stops after an xz file's first stream without a word, so it is given each stream in turn.
import { Readable } from 'node:stream';
import xz from 'xz-decompress';
import { InputError } from '../../../core/errors.js';
import { rangeChunks } from '../file-range.js';
import { compressedFileReader } from './compressed-file.js';
import { headerWithSmallerDictionary, MAX_DICTIONARY_BYTES } from './xz-dictionary.js';
import { findStreams, type XzBlock, type XzStream } from './xz-streams.js';

/** The decoder's answer to a checksum or a filter that it lacks. */
const UNSUPPORTED = /error code [26]$/;
/** Its answer to damaged data, and to a reference beyond its dictionary. */
const BAD_DATA = /error code 7$/;

interface NewHeader extends XzBlock {
  header: Buffer;
}

function* chunksOf(path: string, stream: XzStream, headers: NewHeader[]): Generator<Buffer, void> {
  let at = stream.start;
  for (const { start, header } of headers) {
    yield* rangeChunks(path, at, start);
    yield header;
    at = start + header.length;
  }
  yield* rangeChunks(path, at, stream.end);
}

function unsupported(cause: string): InputError {
  return new InputError(
    'unsupported-compression',
    cause,
    'Unpack the file, or compress it again with the default options of xz.',
  );
}

export const readXz = compressedFileReader('xz', async ({ path, size }, write) => {
  for (const stream of findStreams(path, size)) {
    const headers = stream.blocks.flatMap((block) => {
      const header = headerWithSmallerDictionary(path, block);
      return header ? [{ ...block, header }] : [];
    });
    const packed = Readable.toWeb(Readable.from(chunksOf(path, stream, headers)));
    try {
      const content = new xz.XzReadableStream(packed as ReadableStream<Uint8Array>);
      for await (const chunk of content) write(chunk);
    } catch (error) {
      if (UNSUPPORTED.test(String(error)))
        throw unsupported('The xz data use a filter or a checksum that is not read.');
      const mayNeedMore = headers.some(({ unpackedBytes }) => unpackedBytes > MAX_DICTIONARY_BYTES);
      if (mayNeedMore && BAD_DATA.test(String(error)))
        throw unsupported('The xz data need a dictionary of over 64 MiB, or are damaged.');
      throw error;
    }
  }
});
