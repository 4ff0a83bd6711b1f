import { closeSync, fstatSync, type BigIntStats } from 'node:fs';
import { LF } from '../../core/bytes/bytes.js';
import { InputChangedError } from '../../core/errors.js';
import { readFully } from '../../core/bytes/read-fully.js';
import { openRange } from '../../store/file-range.js';

/** Few reads, of a size that stays in the processor's cache. */
export const CHUNK_BYTES = 1 << 20;

/** UTF-8 text in a file: the input itself, or the copy that `detect` made of it. */
export interface TextFile {
  path: string;
  /** Where the text begins, if it is a block within the file. All its positions count from there. */
  offset?: number;
  size: number;
  /** Set when this is the input itself, which may change while it is read. */
  identity?: string;
}

export function identityOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return [ino, size, mtimeNs, ctimeNs].join(' ');
}

/**
 * The text from some offset on, read as far as is needed. Positions count from `origin` and stay
 * valid as the window grows. One LF follows the text, so that scanning loops need no bounds check.
 */
export class TextWindow {
  bytes: Buffer;
  length = 0;

  /** `memory` is a buffer to use again: a fresh one costs a page fault for every 4 KB. */
  constructor(
    private readonly file: TextFile,
    readonly origin: number,
    length: number,
    memory?: Buffer,
  ) {
    this.bytes = memory ?? Buffer.alloc(1);
    this.growTo(length);
  }

  get reachesEnd(): boolean {
    return this.origin + this.length >= this.file.size;
  }

  growTo(wanted: number): void {
    const length = Math.min(wanted, this.file.size - this.origin);
    if (length >= this.bytes.length) {
      const grown = Buffer.allocUnsafeSlow(length + (length >> 4) + 1);
      this.bytes.copy(grown, 0, 0, this.length);
      this.bytes = grown;
    }
    const inFile = (this.file.offset ?? 0) + this.origin;
    const [descriptor, position] = openRange(this.file.path, [
      inFile + this.length,
      inFile + length,
    ]);
    try {
      const target = this.bytes.subarray(this.length, length);
      const read = readFully(descriptor, target, position);
      const { identity } = this.file;
      const changed = identity && identity !== identityOf(fstatSync(descriptor, { bigint: true }));
      if (changed || read < target.length) throw new InputChangedError();
    } finally {
      closeSync(descriptor);
    }
    this.length = length;
    this.bytes[length] = LF;
  }
}

/** A range of the text. A chunk is valid until the next is asked for. */
export function* textChunks(text: TextFile, start: number, end: number): Generator<Buffer, void> {
  let memory: Buffer | undefined;
  for (let at = start; at < end; at += CHUNK_BYTES) {
    const { bytes, length } = new TextWindow(text, at, Math.min(CHUNK_BYTES, end - at), memory);
    yield (memory = bytes).subarray(0, length);
  }
}
