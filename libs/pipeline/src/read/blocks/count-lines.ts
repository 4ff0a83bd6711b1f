import { LF, QUOTE } from '../../core/bytes/bytes.js';
import { FREE } from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import type { Plan } from '../plan/plan.js';
import { CHUNK_BYTES, textChunks, TextWindow, type TextFile } from '../records/text-window.js';

/** What follows a CR by up to this many bytes decides whether it ends a line. */
const LOOK_AHEAD = 2;

/** In a sheet a line is a row, however many line breaks its quoted cells hold. */
function countRows(text: TextFile, start: number, end: number): number {
  let [rows, isQuoted] = [0, false];
  for (const chunk of textChunks(text, start, end)) {
    for (let at = 0; at < chunk.length; at++) {
      if (chunk[at] === QUOTE) isQuoted = !isQuoted;
      else if (chunk[at] === LF && !isQuoted) rows++;
    }
  }
  return rows;
}

/** The lines that end within a range. A byte-order mark before a table is none. */
export function countLines({ text, syntax }: Plan, start: number, end: number): number {
  if (syntax.recordsAreLines) return countRows(text, start, end);
  const kernels = loadKernels();
  // The text's last line counts whether it has a line end or not, so its last byte is left out.
  let lines = start < end && end === text.size ? 1 : 0;
  const stop = end - lines;
  let memory: Buffer | undefined;
  for (let at = start; at < stop; at += CHUNK_BYTES) {
    const length = Math.min(CHUNK_BYTES, stop - at);
    const window = new TextWindow(text, at, length + LOOK_AHEAD, memory);
    memory = window.bytes;
    // With the LF that follows a window, so that the end of the text counts as it does when it is read.
    kernels.put(memory.subarray(0, window.length + 1));
    lines += kernels.call.countLineEnds(FREE, FREE + length);
  }
  return lines;
}
