// Where the delivery before a file is to be found: in the results that it replaces, or in its feed.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readHistory } from '@csvmill/feed-store';
import { FeedRules, feedRulesOf } from '@csvmill/feeds';
import { earlierAmong, earlierFiles, hasGrown, isGrowingIdentity } from '@csvmill/pipeline';
import { InputChangedError, isEarlierPart, isSameVersion, localInput } from '@csvmill/pipeline';
import { isArchived, isReadToCompare, PROFILE_FILE, versionInInbox } from '@csvmill/pipeline';
import type { BaselineCandidates, EarlierDelivery, ResultManifest } from '@csvmill/pipeline';
import { readCorrections, type StoredCorrections } from '@csvmill/corrections';
import { listFiles, readStatus, type Outcome } from '@csvmill/queue';
import { appliesTo, changesBetween, correctedSettingsFor } from '@csvmill/settings';
import { recipeOf, type FileSettings } from '@csvmill/settings';
import type { WorkerContext } from './context.js';
import type { Scratch } from './scratch/scratch-area.js';

/** So many earlier files are tried, as the nearest may have failed. */
const MAX_EARLIER_DELIVERIES = 5;

type Search = WorkerContext & { scratch: Scratch; corrections: StoredCorrections };

/** Whether a file's stored results were read before a correction of it was saved or undone. */
function isReadOtherwise(
  { settings, version, corrections: { all, inForce } }: Search,
  { file, outcome }: ResultManifest<Outcome>,
): boolean {
  if (!all.some((correction) => appliesTo(correction, file))) return false;
  const wanted = recipeOf(correctedSettingsFor(settings, inForce, file), version);
  return changesBetween(outcome.recipe, wanted).includes('reading');
}

/** An object that is archived, or is replaced just now, is left out. */
function ifUnavailable(error: unknown): undefined {
  if (error instanceof InputChangedError || isArchived(error)) return undefined;
  throw error;
}

async function earlierDeliveryOf(search: Search, name: string): Promise<EarlierDelivery> {
  const { client, settings, storage, scratch, corrections } = search;
  const inInbox = await versionInInbox(storage.inbox, name);
  const status = inInbox && (await readStatus(client, name));
  const whole = status?.state !== 'waiting' && !status?.growing ? inInbox : undefined;
  const manifest = await storage.out.manifestOf<Outcome>(name);
  const isPartial = manifest && isGrowingIdentity(manifest.identity);
  const isCurrent =
    !whole ||
    (manifest &&
      isSameVersion(manifest.identity, whole.identity) &&
      !isReadOtherwise(search, manifest));
  const results =
    isCurrent && !isPartial
      ? await storage.out.localResults(name, 'current', scratch.newFolder, isReadToCompare)
      : undefined;
  // An input is not downloaded where its results are sure to do.
  const hasColumns = results !== undefined && !settings.outputs && !settings.redact;
  const input =
    whole && !(storage.inbox.isMetered && hasColumns)
      ? await localInput(storage.inbox, { ...whole, file: name }, scratch.newFolder).catch(
          ifUnavailable,
        )
      : undefined;
  return {
    name,
    results,
    input,
    settings: correctedSettingsFor(settings, corrections.inForce, name),
  };
}

async function earlierDeliveries(search: Search, file: string): Promise<EarlierDelivery[]> {
  const { client, settings, storage } = search;
  const isOnDisk = !storage.inbox.isMetered && !storage.out.isMetered;
  const rules = new FeedRules(feedRulesOf(settings));
  const own = rules.feedOf(file)?.name;
  const isOwn = (name: string): boolean => rules.feedOf(name)?.name === own;
  const deliveries: EarlierDelivery[] = [];
  // Listing a bucket for each file would cost many requests, and Redis has the same names.
  for await (const name of isOnDisk
    ? earlierFiles({ ...settings, isOwn }, file)
    : earlierAmong((await listFiles(client)).filter(isOwn), file)) {
    const delivery = await earlierDeliveryOf(search, name);
    if (deliveries.push(delivery) === MAX_EARLIER_DELIVERIES) break;
    // Each has to be downloaded, so those before one that has good results are not.
    if (!isOnDisk && delivery.results && existsSync(delivery.results)) break;
  }
  return deliveries;
}

/** The file just before this one in its feed, if neither its results nor its input are left because of pruning. */
async function prunedPredecessorOf(
  { client, settings, storage }: WorkerContext,
  file: string,
  found: EarlierDelivery[],
): Promise<string | undefined> {
  // No folder lists such a file, but the feed's history does.
  const feed = new FeedRules(feedRulesOf(settings)).feedOf(file);
  const lines = (feed && (await readHistory(client, feed.name)))?.lines ?? [];
  const names = [...lines.map((line) => line.file), ...found.map(({ name }) => name)];
  const nearest = earlierAmong(names, file).at(0);
  if (!nearest || found.some(({ name, input }) => name === nearest && input)) return undefined;
  return (await storage.out.lastManifestOf(nearest))?.pruned && nearest;
}

/** Whether the results under a file's name cover only the start of it. */
async function arePartial(
  { settings, storage }: WorkerContext,
  manifest: ResultManifest<Outcome>,
  identity: string,
): Promise<boolean> {
  if (isGrowingIdentity(manifest.identity)) return true;
  // Until a file counts as growing, a writer's pause is taken for its end.
  const isWrittenOn =
    hasGrown(manifest.identity, identity) &&
    Date.now() - manifest.endedAt < 1000 * settings.maxWaitSeconds;
  return isWrittenOn && isEarlierPart(storage.inbox, manifest);
}

/** Undefined if there is nothing to compare with, or if the file is not whole yet. */
export async function baselineCandidatesOf(
  context: WorkerContext,
  scratch: Scratch,
  { file, identity, sha256 }: { file: string; identity: string; sha256: string },
  { drift, feed }: FileSettings,
): Promise<BaselineCandidates | undefined> {
  if (!drift || isGrowingIdentity(identity)) return undefined;
  const { out } = context.storage;
  const last = await out.lastManifestOf<Outcome>(file);
  const manifest = last?.pruned ? undefined : last;
  // A rerun would have found its baseline in its own results.
  const wasReplaced =
    last?.outcome.sha256 !== sha256 || last.outcome.summary.drift?.against === 'replaced';
  const ownPruned = last?.pruned && wasReplaced ? file : undefined;
  const which =
    manifest && (await arePartial(context, manifest, identity)) ? 'last-whole' : 'current';
  const results = await out.localResults(file, which, scratch.newFolder, isReadToCompare);
  if (!feed)
    return existsSync(results) || ownPruned ? { results, feed: [], pruned: ownPruned } : undefined;
  const search = { ...context, scratch, corrections: await readCorrections(out) };
  const deliveries = await earlierDeliveries(search, file);
  const pruned = await prunedPredecessorOf(context, file, deliveries);
  // An older file that was kept, perhaps because it is faulty, does not stand in.
  if (pruned) return { results, feed: [], pruned };
  // Results from before a correction keep a baseline that was read the old way. No folder lies
  // under a file, so that path has the baseline made anew from the feed.
  const isStale = deliveries.length > 0 && manifest && isReadOtherwise(search, manifest);
  return {
    results: isStale ? join(results, PROFILE_FILE, 'none') : results,
    feed: deliveries,
    pruned: ownPruned,
  };
}
