import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import type { TextFile } from '../records/text-window.js';
import type { ByteSource, FormatContext } from './input-format.js';

export type WholeFile = Pick<TextFile, 'path' | 'size'>;

/**
 * A file with a source's bytes, for a format that reads at any offset. It may be a copy. Such a
 * format cannot be read in part, so an input that is still growing gets an error that makes it wait.
 */
export async function wholeFileOf(source: ByteSource, context: FormatContext): Promise<WholeFile> {
  if (context.growing) {
    const cause = 'The file can be read only when it is complete.';
    throw new InputError('empty-file', cause, 'Wait until it is completely written.');
  }
  if (source.file) return source.file;
  const path = context.copyPath();
  writeFileSync(path, '');
  for await (const chunk of source.chunks()) appendFileSync(path, chunk);
  return { path, size: statSync(path).size };
}
