// An xz file is one or more streams of blocks. They are found from the last to the first, by the index
// at the end of each stream.
import { readRange } from '../file-range.js';

/** Of a stream's header, and of its footer. */
const HEADER_BYTES = 12;
/** Blocks, indexes and the padding between streams are multiples of this. */
export const ALIGNMENT = 4;

export interface XzBlock {
  start: number;
  unpackedBytes: number;
}

export interface XzStream {
  start: number;
  end: number;
  blocks: XzBlock[];
}

/** Reads xz's numbers, which have seven bits in each byte. */
export class NumberReader {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  next(): number {
    for (let [value, weight] = [0, 1]; this.at < this.bytes.length; weight *= 128) {
      value += (this.bytes[this.at] & 0x7f) * weight;
      if (this.bytes[this.at++] < 0x80) return value;
    }
    throw new Error('a number is incomplete');
  }
}

/** The blocks that an index lists. They end where it starts. */
function blocksOf(index: Buffer, indexStart: number): XzBlock[] {
  const numbers = new NumberReader(index, 1);
  const blocks: XzBlock[] = [];
  let bytes = 0;
  for (let left = numbers.next(); left > 0; left--) {
    const packedBytes = Math.ceil(numbers.next() / ALIGNMENT) * ALIGNMENT;
    blocks.push({ start: bytes, unpackedBytes: numbers.next() });
    bytes += packedBytes;
  }
  return blocks.map((block) => ({ ...block, start: indexStart - bytes + block.start }));
}

export function findStreams(path: string, size: number): XzStream[] {
  const streams: XzStream[] = [];
  for (let end = size; end > 0;) {
    if (end < 2 * HEADER_BYTES) throw new Error('unexpected end of file');
    const footer = readRange(path, end - HEADER_BYTES, HEADER_BYTES);
    if (footer.readUInt32LE(HEADER_BYTES - ALIGNMENT) === 0) {
      end -= ALIGNMENT;
      continue;
    }
    const indexBytes = (footer.readUInt32LE(4) + 1) * ALIGNMENT;
    const indexStart = end - HEADER_BYTES - indexBytes;
    if (footer.toString('latin1', 10) !== 'YZ' || indexStart < HEADER_BYTES)
      throw new Error('a stream has no end');
    const blocks = blocksOf(readRange(path, indexStart, indexBytes), indexStart);
    const start = (blocks.at(0)?.start ?? indexStart) - HEADER_BYTES;
    if (!(start >= 0)) throw new Error('an index does not fit its stream');
    streams.push({ start, end, blocks });
    end = start;
  }
  return streams.reverse();
}
