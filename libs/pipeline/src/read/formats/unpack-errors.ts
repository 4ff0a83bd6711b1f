// The errors that archives, compressed files and workbooks have in common.
import { InputError } from '../../core/errors.js';

/** Smaller content cannot fill a disk, so it may expand by any factor. */
const EXPANSION_CHECKED_FROM = 2 ** 30;
/** Each member is opened and sniffed. This many take seconds, and no delivery has more. */
const MAX_MEMBERS = 10_000;

/** The codes of the limits on unpacking. They end the whole input, not one member alone. */
export const TOO_LARGE = 'archive-too-large';
export const GZIP_TOO_LARGE = 'gzip-too-large';

export function checkExpansion(
  unpacked: number,
  packed: number,
  maxExpansion: number,
  code = TOO_LARGE,
): void {
  if (unpacked <= EXPANSION_CHECKED_FROM || unpacked <= maxExpansion * packed) return;
  throw new InputError(
    code,
    `The data expand more than ${maxExpansion}-fold, to over 1 GB.`,
    'If the file is really that large, unpack it first or raise --max-expansion.',
  );
}

export function checkMemberCount(count: number): void {
  if (count <= MAX_MEMBERS) return;
  throw new InputError(
    TOO_LARGE,
    `The archive has more than ${MAX_MEMBERS.toLocaleString('en-US')} members.`,
    'Unpack it, and give the files that it holds.',
  );
}

/** What to throw for a decoder's error. Our own errors and the system's stay as they are. */
export function asDamage(error: unknown, format: string, code = 'damaged-archive'): unknown {
  const isDecoders = error instanceof Error && !('remedy' in error) && !('syscall' in error);
  if (!isDecoders) return error;
  return new InputError(
    code,
    `The ${format} data are damaged or cut short (${error.message}).`,
    'Copy or export the file again.',
  );
}
