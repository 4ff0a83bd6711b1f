// Writes a file of a scratch folder. In the service a task may be killed midway, or run twice at once.
// A file is therefore written as a draft under a name of its own, and then linked into place: nobody
// sees half of it, and the first writer wins.
import * as fs from 'node:fs';
import { MAX_REMEMBERED_BYTES, rememberFile } from './remembered-files.js';
import { withDescriptor } from './with-descriptor.js';

export type Append = (data: string | ArrayBufferView) => void;
/** A file's whole content, or a function that appends it piece by piece. */
export type Content = string | ArrayBufferView | ((append: Append) => void);

function bytesOf(data: string | ArrayBufferView): Buffer {
  return typeof data === 'string'
    ? Buffer.from(data)
    : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
}

export function writeFully(
  descriptor: number,
  data: string | ArrayBufferView,
  position?: number,
): void {
  const bytes = bytesOf(data);
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(
      descriptor,
      bytes,
      done,
      bytes.length - done,
      position === undefined ? null : position + done,
    );
  }
}

export function writeContent(path: string, content: Content): void {
  withDescriptor(path, 'w', (descriptor) => {
    if (typeof content === 'function') content((data) => writeFully(descriptor, data));
    else writeFully(descriptor, content);
  });
}

/** Gives small content as bytes, and writes nothing. Larger content is written to `path`. */
function gatherOrWrite(path: string, content: Content): Buffer | undefined {
  const pieces: Buffer[] = [];
  let bytes = 0;
  let descriptor: number | undefined;
  const append: Append = (data) => {
    const piece = bytesOf(data);
    // A copy, as the caller may use its memory again.
    if ((bytes += piece.length) <= MAX_REMEMBERED_BYTES)
      return void pieces.push(Buffer.from(piece));
    descriptor ??= fs.openSync(path, 'w');
    for (const each of [...pieces.splice(0), piece]) writeFully(descriptor, each);
  };
  try {
    if (typeof content === 'function') content(append);
    else append(content);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
  if (descriptor !== undefined) return undefined;
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}

function removeDraft(path: string): void {
  try {
    fs.unlinkSync(path);
  } catch {
    // It was renamed or never made; whatever stays goes with the scratch folder.
  }
}

/** Gives a finished draft its name. False if another writer was first. */
export function placeFirst(draft: string, path: string): boolean {
  try {
    fs.linkSync(draft, path);
  } catch {
    if (fs.existsSync(path)) return false;
    // Some network and removable volumes have no hard links.
    fs.renameSync(draft, path);
  }
  return true;
}

/** Writes a file by way of a draft, unless another writer was first. */
export function writeFirst(path: string, content: Content, draft: string): void {
  try {
    const bytes = gatherOrWrite(draft, content);
    if (bytes) writeContent(draft, bytes);
    if (placeFirst(draft, path) && bytes) rememberFile(path, bytes);
  } finally {
    removeDraft(draft);
  }
}

function writeInPlace(path: string, bytes: Buffer, draft: string): void {
  try {
    withDescriptor(path, 'wx', (descriptor) => writeFully(descriptor, bytes));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    if (fs.readFileSync(path).equals(bytes)) return;
    // Its writer was killed or is frozen. Should it go on, it writes to a file that has no name.
    writeContent(draft, bytes);
    fs.renameSync(draft, path);
  }
}

/**
 * For a file that every attempt gives the same bytes, and that only later steps read. If it is small,
 * it needs no draft, which would double its cost.
 */
export function writeSame(path: string, content: Content, draft: string): void {
  let bytes;
  try {
    bytes = gatherOrWrite(draft, content);
    if (!bytes) return void placeFirst(draft, path);
  } finally {
    if (!bytes) removeDraft(draft);
  }
  writeInPlace(path, bytes, draft);
  rememberFile(path, bytes);
}
