import { createHash } from 'node:crypto';
import type { FileSettings } from '@csvmill/settings';

/** Stands for all that shapes a file's results besides its content. */
export function recipeOf(settings: FileSettings, version: string): string {
  const shaping = Object.entries(settings).filter(([name]) => name !== 'partBytes');
  const text = JSON.stringify([version, shaping.sort(([a], [b]) => (a < b ? -1 : 1))]);
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
