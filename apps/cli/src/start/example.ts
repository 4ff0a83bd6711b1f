// What the very first start brings: a table, and a feed of daily deliveries.
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openStorage } from '@csvmill/pipeline';
import type { Settings } from '@csvmill/settings';
import { DEFAULT_OUT } from '../default-out.js';
import { until } from '../processes/until.js';

const TABLE = 'greenhouse.csv';
/** Its files come at once, which is one arrival. So it has no rhythm, and never turns late. */
const FEED_FOLDER = 'plant';
const DATASET = 'plant_meter';
const QUERY = `select meter, count(*) as hours, max(time) as latest from ${DATASET} group by 1 order by 1`;
/** The feed takes seconds. After this long, datasets are off or cannot be made on this host. */
const MAX_WAIT_MS = 120_000;

/** Resolved from the bundle in dist/. */
const pathOf = (example: string): string =>
  fileURLToPath(new URL(`../examples/${example}`, import.meta.url));

const isUnused = (folder: string): boolean =>
  !existsSync(folder) || readdirSync(folder).length === 0;

/**
 * On the very first start, when neither folder holds anything, puts the examples into the inbox.
 * Gives the path at which the table's report will appear.
 */
export function placeExamples(inbox: string, out: string): string | undefined {
  if (!isUnused(inbox) || !isUnused(out)) return undefined;
  for (const example of [TABLE, FEED_FOLDER])
    cpSync(pathOf(example), join(inbox, example), { recursive: true });
  return join(out, `${TABLE}.results`, 'report.html');
}

/** Waits until the example feed is merged, and says what to try. Undefined if it gets no dataset. */
export async function exampleFeedText(
  settings: Settings,
  stop: AbortSignal,
): Promise<string | undefined> {
  const { readDataset } = await import('@csvmill/datasets');
  const out = await openStorage(settings.out ?? DEFAULT_OUT, settings);
  const files = readdirSync(pathOf(FEED_FOLDER)).length;
  const deadline = Date.now() + MAX_WAIT_MS;
  let isMerged = false;
  await until(async () => {
    isMerged = ((await readDataset(out, DATASET))?.deliveries.length ?? 0) >= files;
    return isMerged || Date.now() > deadline;
  }, stop).finally(() => out.close());
  if (!isMerged) return undefined;
  // Under `npm start` nothing is installed, and npx finds the command in this folder.
  const csvmill = process.env.npm_command ? 'npx csvmill' : 'csvmill';
  return `
The ${files} deliveries in ${join(settings.inbox, FEED_FOLDER)} are merged into the dataset ${DATASET}.
The last has a fault, on purpose. In another terminal in this folder, try:
  ${csvmill} feeds
  ${csvmill} query "${QUERY}"
`;
}
