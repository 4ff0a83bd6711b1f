// NumPy's .npy format, version 1, for one-dimensional little-endian float64.
import { fstatSync } from 'node:fs';
import { readFully } from '../core/bytes/read-fully.js';
import { withDescriptor } from './with-descriptor.js';

/** A multiple of 64, as the format asks, with room for any length. */
const HEADER_BYTES = 128;
const MAGIC = '\x93NUMPY\x01\x00';

export function npyHeader(length: number): Buffer {
  const size = String.fromCharCode(HEADER_BYTES - MAGIC.length - 2, 0);
  const fields = `{'descr': '<f8', 'fortran_order': False, 'shape': (${length},), }`;
  return Buffer.from(`${(MAGIC + size + fields).padEnd(HEADER_BYTES - 1)}\n`, 'latin1');
}

/**
 * Reads an array that csvmill wrote, or from an index on as much as `into` holds. Passing `into`
 * saves the allocation, which costs more than the read.
 */
export function readNpy(path: string, into?: Float64Array, index = 0): Float64Array {
  return withDescriptor(path, 'r', (descriptor) => {
    const values = into ?? new Float64Array((fstatSync(descriptor).size - HEADER_BYTES) / 8);
    return values.subarray(0, readFully(descriptor, values, HEADER_BYTES + 8 * index) / 8);
  });
}

/** Reads single entries of an array that csvmill wrote. */
export function readNpyAt(path: string, indexes: number[]): number[] {
  const entry = new Float64Array(1);
  return withDescriptor(path, 'r', (descriptor) =>
    indexes.map((index) => {
      readFully(descriptor, entry, HEADER_BYTES + 8 * index);
      return entry[0];
    }),
  );
}

/** The values of an array that csvmill wrote, from its bytes. */
export function npyValuesOf(bytes: Buffer): Float64Array {
  const values = new Float64Array(Math.max(0, Math.floor((bytes.length - HEADER_BYTES) / 8)));
  Buffer.from(values.buffer).set(bytes.subarray(HEADER_BYTES, HEADER_BYTES + values.byteLength));
  return values;
}
