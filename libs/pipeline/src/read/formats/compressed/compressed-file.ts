// bzip2, xz and Zstandard are unpacked once, into a file. Their decoders are too slow to run twice,
// and two of them cannot pause, so a stream would hold their output in memory.
import { closeSync, openSync, rmSync, statSync } from 'node:fs';
import type { Dialect } from '../../../core/profile/table.js';
import { writeFully } from '../../../store/workspace.js';
import { rangeChunks } from '../file-range.js';
import type { TableReader } from '../input-format.js';
import { Nesting, type NestedSource } from '../nesting.js';
import { asDamage } from '../unpack-errors.js';
import { wholeFileOf, type WholeFile } from '../whole-file.js';

/** Writes all the content of a file. Throws if the file is damaged or cut short. */
export type Unpacker = (
  file: WholeFile,
  write: (chunk: Uint8Array) => void,
) => void | Promise<void>;

export function compressedFileReader(
  compression: NonNullable<Dialect['compression']>,
  unpack: Unpacker,
): TableReader {
  return async (source, context) => {
    const nesting = Nesting.of(source, context.settings);
    const file = await wholeFileOf(source, context);
    const copy = context.copyPath();
    const descriptor = openSync(copy, 'w');
    try {
      await unpack(file, (chunk) => {
        nesting.count(file.size, chunk.length);
        writeFully(descriptor, chunk);
      });
    } catch (error) {
      throw asDamage(error, compression);
    } finally {
      closeSync(descriptor);
    }
    const content: Omit<NestedSource, 'head'> = {
      name: source.name,
      compression,
      nesting: nesting.ofContent(),
      chunks: () => rangeChunks(copy, 0, statSync(copy).size),
    };
    return context.readNested(content).finally(() => rmSync(copy, { force: true }));
  };
}
