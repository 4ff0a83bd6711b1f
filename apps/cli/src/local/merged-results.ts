// The results that `csvmill merge` has made, as pruning sees them.
import { readJson, resultsKeyOf, PROFILE_FILE, type ResultsStore } from '@csvmill/pipeline';
import { checkOfDeliveries, readAllDatasets, type Prunable } from '@csvmill/worker';
import { KEPT_FOLDER, type Kept } from './merge-deliveries.js';

/** A file that the service knows too is left to the service's rules. */
export async function findMergedResults(out: ResultsStore): Promise<Prunable[]> {
  const datasets = await readAllDatasets(out);
  const needOf = checkOfDeliveries(datasets.flatMap(({ deliveries }) => deliveries));
  const found: Prunable[] = [];
  for await (const { key } of out.list(KEPT_FOLDER)) {
    const { value: kept, version: ifVersion } = (await readJson<Kept>(out, key)) ?? {};
    if (kept?.format !== 1 || !kept.published) continue;
    const { file, arrivedAt, results: profileSha256 } = kept.published;
    const profile = await out.publishedKeyOf(`${resultsKeyOf(file)}/${PROFILE_FILE}`);
    if (!profile || (await out.lastManifestOf(file))) continue;
    const marked = JSON.stringify({ ...kept, isPruned: true } satisfies Kept);
    found.push({
      ...{ file, arrivedAt, results: profile.slice(0, profile.lastIndexOf('/')) },
      need: needOf({ file, arrivedAt, profileSha256 }),
      remove: async () =>
        (await out.write(key, marked, { ifVersion })) &&
        out.removeResultsWithoutManifest({ file, profileSha256 }),
    });
  }
  return found;
}
