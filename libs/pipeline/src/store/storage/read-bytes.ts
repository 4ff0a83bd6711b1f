import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Storage } from './storage.js';

/** A larger file takes so long to read that other work should go on meanwhile. */
const MAX_BLOCKING_BYTES = 1 << 20;

/**
 * An object, or its first bytes; undefined if there is none. A small file is read at once, since a
 * stream and its five turns on Node's file threads cost ten times as much.
 */
export async function readBytes(
  storage: Storage,
  key: string,
  maxBytes?: number,
): Promise<Buffer | undefined> {
  try {
    const path = storage.folder && join(storage.folder, key);
    if (path && statSync(path).size <= MAX_BLOCKING_BYTES)
      return readFileSync(path).subarray(0, maxBytes);
  } catch {
    // The storage tells a missing file from a fault.
  }
  const found = await storage.read(key, maxBytes === undefined ? {} : { range: [0, maxBytes] });
  return found && buffer(found.content);
}
