import { copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const EXAMPLE = 'greenhouse.csv';

const isUnused = (folder: string): boolean =>
  !existsSync(folder) || readdirSync(folder).length === 0;

/**
 * On the very first start, when neither folder holds anything, puts the example table into the
 * inbox. Gives the path at which its report will appear.
 */
export function placeExample(inbox: string, out: string): string | undefined {
  if (!isUnused(inbox) || !isUnused(out)) return undefined;
  mkdirSync(inbox, { recursive: true });
  // Resolved from the bundle in dist/.
  copyFileSync(new URL(`../examples/${EXAMPLE}`, import.meta.url), join(inbox, EXAMPLE));
  return join(out, `${EXAMPLE}.results`, 'report.html');
}
