import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { cutToBytes } from '../layout.js';

export const RESULTS_SUFFIX = '.results';
const MAX_NAME_BYTES = 255;

/** A name too long for the suffix is cut, and gets a digest of the full name to stay unique. */
function folderNameOf(name: string): string {
  if (Buffer.byteLength(name + RESULTS_SUFFIX) <= MAX_NAME_BYTES) return name + RESULTS_SUFFIX;
  const end = `~${createHash('sha256').update(name).digest('hex').slice(0, 16)}${RESULTS_SUFFIX}`;
  return cutToBytes(name, MAX_NAME_BYTES - end.length) + end;
}

/** The results folder, under `out`, of the input at a relative path. */
export function destinationOf(out: string, relativePath: string): string {
  return join(out, dirname(relativePath), folderNameOf(basename(relativePath)));
}

/** How many steps of a path lead to its results folder. 0 if it is in none, hidden, or not plain. */
export function resultsDepthOf(steps: string[]): number {
  const depth = steps.findIndex((step) => step.endsWith(RESULTS_SUFFIX)) + 1;
  const isHidden = steps.slice(0, depth).some((step) => step.startsWith('.'));
  return isHidden || steps.some((step) => ['', '.', '..'].includes(step)) ? 0 : depth;
}
