// A tar file is listed first. Its members are then stretches of it, which can be read repeatedly.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { extract, type Header as BaseHeader } from 'tar-stream';
import { InputError } from '../../../core/errors.js';
import { rangeChunks, readRange } from '../file-range.js';
import type { TableReader } from '../input-format.js';
import { Nesting } from '../nesting.js';
import { asDamage, checkMemberCount } from '../unpack-errors.js';
import { wholeFileOf } from '../whole-file.js';
import { readMembers, type Member } from './read-members.js';

const BLOCK_BYTES = 512;
/** Latin-1 keeps every byte of a name. tar-stream's types leave out this option. */
const OPTIONS: object = { filenameEncoding: 'latin1' };
const KINDS: Record<string, Member['kind']> = {
  directory: 'folder',
  link: 'link',
  symlink: 'link',
  fifo: 'device',
  'block-device': 'device',
  'character-device': 'device',
};

/** tar-stream's types leave out these fields. */
type Header = Omit<BaseHeader, 'pax'> & {
  byteOffset: number;
  size: number;
  pax?: Record<string, string> | null;
};

/** Only an extended header states a name's encoding. Others are UTF-8 if they can be, else Latin-1. */
function nameOf({ name, pax }: Header): string {
  const bytes = Buffer.from(name, 'latin1');
  return pax?.['GNU.sparse.name'] ?? pax?.path ?? (isUtf8(bytes) ? bytes.toString() : name);
}

function memberOf(path: string, header: Header): Member {
  const { type, pax, byteOffset, size } = header;
  const isSparse = Object.keys(pax ?? {}).some((key) => key.startsWith('GNU.sparse'));
  const chunks = (): Iterable<Buffer> => {
    if (type && !isSparse) return rangeChunks(path, byteOffset, byteOffset + size);
    throw new InputError(
      'unsupported-compression',
      'It is stored as a sparse file, or in another way that is not read.',
      'Unpack the archive, and give the files that it holds.',
    );
  };
  return { name: nameOf(header), kind: KINDS[type ?? ''] ?? 'file', chunks };
}

async function listMembers(path: string): Promise<Member[]> {
  const [file, entries] = [createReadStream(path), extract(OPTIONS)];
  file.on('error', (error) => entries.destroy(error)).pipe(entries);
  const members: Member[] = [];
  let end = 0;
  try {
    for await (const entry of entries) {
      const header = entry.header as Header;
      checkMemberCount(members.push(memberOf(path, header)));
      end = header.byteOffset + Math.ceil(header.size / BLOCK_BYTES) * BLOCK_BYTES;
      entry.resume();
    }
    // Only the closing block of zeros shows that the file was not cut between two members.
    if (!readRange(path, end, BLOCK_BYTES).equals(Buffer.alloc(BLOCK_BYTES)))
      throw new Error('unexpected end of file');
    return members;
  } catch (error) {
    throw asDamage(error, 'tar');
  } finally {
    file.destroy();
  }
}

export const readTar: TableReader = async (source, context) => {
  const { path, size } = await wholeFileOf(source, context);
  const nesting = Nesting.of(source, context.settings);
  nesting.count(size, 0);
  return readMembers(source, await listMembers(path), nesting, context);
};
