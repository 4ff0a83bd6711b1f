// What the results and the status record say of a file, for its feed.
import { isGrowingIdentity, isSameVersion, readDelivery } from '@csvmill/pipeline';
import { PROFILE_FILE, readBytes, versionInInbox } from '@csvmill/pipeline';
import type { Profile, ResultManifest, Storage } from '@csvmill/pipeline';
import { readStatusAndIdentity } from '@csvmill/queue';
import type { FeedSource } from '@csvmill/feed-store';
import type { Entry, FileUpdate } from '@csvmill/feeds';
import type { Outcome } from '@csvmill/queue';
import { settingsFor } from '@csvmill/settings';
import type { WorkerOptions } from '../options.js';
import { arrivalOfIdentity, arrivalOfResults } from './arrival-time.js';

/** A whole file is queued after one rest time. One that waits twice as long is still being written. */
const WAITING_FACTOR = 2;

export async function entryOf(
  out: Storage,
  manifest: ResultManifest<Outcome>,
  settings: Parameters<typeof settingsFor>[0],
): Promise<Entry> {
  if (manifest.pruned) return manifest.pruned.entry;
  const { file, outcome } = manifest;
  const { sha256, results, failure } = outcome;
  const arrivedAt = arrivalOfResults(manifest);
  const json = await readBytes(out, `${results}/${PROFILE_FILE}`);
  if (!json) throw new Error(`The results of ${file} were replaced while they were read.`);
  const profile = JSON.parse(json.toString()) as Profile;
  const { key } = settingsFor(settings, file);
  const source = { file, sha256, results, arrivedAt };
  const delivery = await readDelivery(profile, source, { storage: out, folder: results, key });
  if (delivery.detail && !manifest.isCheckedByKey) delivery.detail.onlyTeaches = true;
  return { file, arrivedAt, delivery, failure: failure?.code };
}

async function readUpdate(
  { client, settings, storage: { inbox, out } }: WorkerOptions,
  file: string,
  endedBefore = Infinity,
): Promise<FileUpdate> {
  // Read first: results are published before the record says so.
  const { status, identity } = await readStatusAndIdentity(client, file);
  const found = await out.lastManifestOf<Outcome>(file);
  const whole = found && !isGrowingIdentity(found.identity) ? found : undefined;
  const isNews = whole && whole.endedAt >= endedBefore && whole.endedAt <= Date.now();
  const manifest = isNews ? undefined : whole;
  const entries = manifest ? [await entryOf(out, manifest, settings)] : [];
  if (!status || status.state === 'removed') return { file, entries };

  if (status.growing || status.state === 'waiting') {
    const input = await versionInInbox(inbox, file);
    const arrivedAt = input ? arrivalOfIdentity(input.identity) : status.since;
    const awaitedUntil = status.growing
      ? 0
      : status.since + WAITING_FACTOR * 1000 * settings.restSeconds;
    return { file, entries, unfinished: { file, arrivedAt, awaitedUntil } };
  }
  // A rerun is no arrival, and if it fails, the results stand.
  if (!identity || (manifest && isSameVersion(manifest.identity, identity)))
    return { file, entries };
  const arrivedAt = arrivalOfIdentity(identity);
  if (isNews || status.state === 'queued' || status.state === 'running') {
    return { file, entries, unfinished: { file, arrivedAt } };
  }
  if (status.error) entries.push({ file, arrivedAt, failure: status.error.code });
  return { file, entries };
}

export function feedSourceOf(options: WorkerOptions): FeedSource {
  const { out } = options.storage;
  return {
    read: (file, endedBefore) => readUpdate(options, file, endedBefore),
    async *filesWithResults() {
      for await (const { file } of out.allManifests()) yield file;
    },
  };
}
