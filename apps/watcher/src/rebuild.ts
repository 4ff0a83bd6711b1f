// Compares the results with Redis, at the start and whenever Redis may have lost its data.
import { isGrowingIdentity, type ResultsStore } from '@csvmill/pipeline';
import { listFiles, recordIfPruned, rerunFile, restoreFile } from '@csvmill/queue';
import type { Log, Outcome, QueueClient } from '@csvmill/queue';
import { paced } from './paced.js';

const DAY_MILLISECONDS = 86_400_000;

export interface Results {
  client: QueueClient;
  out: ResultsStore;
  log: Log;
}

/**
 * Gives results whose input has gone their `removed` record back, and queues `done` files again whose
 * results were deleted, or damaged by a power cut. Pruned results stay away.
 */
export async function rebuild(
  { client, out, log }: Results,
  isInInbox: (file: string) => boolean | Promise<boolean>,
  keepRemovedDays: number,
): Promise<void> {
  const since = Date.now() - keepRemovedDays * DAY_MILLISECONDS;
  const survey = await out.survey<Outcome>(since);
  for await (const manifest of survey.manifestsBesides(await listFiles(client))) {
    if (manifest.endedAt < since || (await isInInbox(manifest.file))) continue;
    const growing = isGrowingIdentity(manifest.identity);
    await restoreFile(client, { ...manifest, present: false, growing });
  }
  for await (const file of paced(await listFiles(client, { state: 'done' }))) {
    if ((await survey.hasResults(file)) || (await recordIfPruned(client, out, file))) continue;
    if (await rerunFile(client, file)) log.warn({ file }, 'its results are gone; queued again');
  }
}
