// The results that the service has published, as pruning sees them.
import { isGrowingIdentity, isSameRun, type ResultManifest } from '@csvmill/pipeline';
import { readStatuses, recordIfPruned, type Outcome } from '@csvmill/queue';
import { arrivalOfResults } from '../feeds/arrival-time.js';
import { entryOf } from '../feeds/feed-source.js';
import { readFeedNeeds, type Results } from './feed-needs.js';
import type { Prunable, PruneOptions } from './prune.js';

/** A manifest without its bulk, as those of all files are held at once. */
interface Found extends Results, Pick<ResultManifest<Outcome>, 'endedAt'> {
  results: string;
  rerunAt?: number;
  isGrowing: boolean;
  isPruned: boolean;
}

function foundOf(manifest: ResultManifest<Outcome>): Found {
  const { file, identity, endedAt, profileSha256, outcome, pruned } = manifest;
  const { results, rerunAt } = outcome;
  return {
    ...{ file, endedAt, profileSha256, results, rerunAt },
    arrivedAt: arrivalOfResults(manifest),
    isGrowing: isGrowingIdentity(identity),
    isPruned: pruned !== undefined,
  };
}

async function remove({ out, client }: PruneOptions, found: Found): Promise<boolean> {
  const manifest = await out.manifestOf<Outcome>(found.file);
  if (!manifest || !isSameRun(manifest, found)) return false;
  const entry = await entryOf(out, manifest);
  try {
    return await out.removeResults(manifest, { at: Date.now(), entry });
  } finally {
    // Another pass may have been first, and an error may have come when the results were gone already.
    if (client) await recordIfPruned(client, out, found.file);
  }
}

/** It also corrects the records that a crash, or a pass without Redis, has left pointing to pruned results. */
export async function findServiceResults(options: PruneOptions): Promise<Prunable[]> {
  const { out, client, dryRun, stopped } = options;
  const all = new Map<string, Found>();
  for await (const manifest of out.allManifests<Outcome>()) {
    stopped?.throwIfAborted();
    all.set(manifest.file, foundOf(manifest));
  }
  const underWay = new Set<string>();
  for (const { file, state, results } of client
    ? await readStatuses(client, [...all.keys()])
    : []) {
    if (state === 'waiting' || state === 'queued' || state === 'running') underWay.add(file);
    if (client && results && all.get(file)?.isPruned && !dryRun)
      await recordIfPruned(client, out, file);
  }
  const needOf = await readFeedNeeds(options, [...all.values()]);
  return [...all.values()]
    .filter(({ isPruned }) => !isPruned)
    .map((found) => ({
      ...found,
      need: found.isGrowing ? 'growing' : underWay.has(found.file) ? 'under-way' : needOf(found),
      remove: () => remove(options, found),
    }));
}
