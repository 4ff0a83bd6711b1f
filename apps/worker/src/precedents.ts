// Where the delivery before a file is to be found: in the results that it replaces, or in its feed.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { destinationOf, earlierFiles, identityOf, isSameVersion } from '@csvmill/pipeline';
import { keyOf, readReceipt, statInput } from '@csvmill/pipeline';
import type { Precedents, Predecessor } from '@csvmill/pipeline';
import { readStatus } from '@csvmill/queue';
import { feedOf, settingsFor, type FileSettings } from '@csvmill/settings';
import type { Workplace } from './workplace.js';

/** So many earlier files are tried, as the nearest may have failed. */
const MOST_PREDECESSORS = 5;

async function predecessorOf({ mill, settings }: Workplace, name: string): Promise<Predecessor> {
  const { inbox, out } = settings;
  const stats = statInput({ folder: inbox, confined: true }, name);
  const isWhole = stats && (await readStatus(mill, name))?.state !== 'waiting';
  const receipt = isWhole ? readReceipt(out, keyOf(name)) : undefined;
  const stands = !isWhole || (receipt && isSameVersion(receipt.identity, identityOf(stats)));
  return {
    name,
    results: stands ? destinationOf(out, name) : undefined,
    input: isWhole ? join(inbox, name) : undefined,
    settings: settingsFor(settings, name),
  };
}

/** Undefined if there is nothing to compare with, which costs one look at the disk. */
export async function precedentsOf(
  workplace: Workplace,
  file: string,
  { drift, feed }: FileSettings,
): Promise<Precedents | undefined> {
  const { settings } = workplace;
  const results = destinationOf(settings.out, file);
  if (!drift) return undefined;
  if (!feed) return existsSync(results) ? { results, feed: [] } : undefined;
  const feedFor = feedOf(settings);
  const own = feedFor(file);
  const predecessors: Predecessor[] = [];
  for await (const name of earlierFiles(settings, file)) {
    if (feedFor(name) !== own) continue;
    if (predecessors.push(await predecessorOf(workplace, name)) === MOST_PREDECESSORS) break;
  }
  return { results, feed: predecessors };
}
