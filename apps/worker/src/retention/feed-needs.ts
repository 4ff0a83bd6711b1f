// Whether a file's feed still needs its results: for the dataset, or for someone to look at.
import { listNames, readDataset, type Dataset } from '@csvmill/datasets';
import { CANDIDATE_SECONDS, MIN_NUMBERED_FILES } from '@csvmill/feed-store';
import { readFeedRules, readHistory } from '@csvmill/feed-store';
import { entryIdOf, FeedRules, feedRulesOf, heldIdsOf, type Arrival } from '@csvmill/feeds';
import type { Storage } from '@csvmill/pipeline';
import type { Keyspace } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';

export type FeedNeed = 'held' | 'failed' | 'not-in-dataset' | 'may-become-feed';

export interface Results extends Arrival {
  profileSha256: string;
}

interface Places {
  out: Storage;
  settings: Settings;
  client?: Keyspace;
}

type Check = (results: Results) => FeedNeed | undefined;

export async function readAllDatasets(out: Storage): Promise<Dataset[]> {
  const datasets: Dataset[] = [];
  for (const name of await listNames(out)) {
    const dataset = await readDataset(out, name);
    if (dataset) datasets.push(dataset);
  }
  return datasets;
}

/** The same content may come under a name twice, and is then two deliveries. */
const versionOf = (arrival: Arrival, sha256: string): string => `${entryIdOf(arrival)} ${sha256}`;

/** Results are needed until a dataset has taken their rows, and has not left them out. */
export function checkOfDeliveries(deliveries: Dataset['deliveries']): Check {
  const listed = new Map(deliveries.map((one) => [versionOf(one, one.results), one]));
  return (results) => {
    const delivery = listed.get(versionOf(results, results.profileSha256));
    if (!delivery) return 'not-in-dataset';
    return delivery.failed ? 'failed' : delivery.held && 'held';
  };
}

async function checkOfFeed(
  { client }: Places,
  rules: FeedRules,
  { name, arrivals, dataset }: { name: string; arrivals: Arrival[]; dataset?: Dataset },
): Promise<Check> {
  const history = client && (await readHistory(client, name));
  // The dataset may lag behind the feed's verdict.
  const heldIds = new Set(history && heldIdsOf(history));
  const needOfDataset = checkOfDeliveries(dataset?.deliveries ?? []);
  const isFeed =
    history || dataset || rules.declared.has(name) || arrivals.length >= MIN_NUMBERED_FILES;
  const hasLapsed = arrivals.every((one) => one.arrivedAt < Date.now() - 1000 * CANDIDATE_SECONDS);
  return (results) => {
    // Without a history, these settings may not be the service's, and a dataset shows that one is wanted.
    const isMerged = history
      ? history.options.merging
      : (rules.optionsOf(name, results.file).merging ?? dataset);
    if (!isMerged) return undefined;
    if (!isFeed) return hasLapsed ? undefined : 'may-become-feed';
    return needOfDataset(results) ?? (heldIds.has(entryIdOf(results)) ? 'held' : undefined);
  };
}

/** `all` are the files that have or had results. */
export async function readFeedNeeds(places: Places, all: Arrival[]): Promise<Check> {
  const { client, settings, out } = places;
  const rules = new FeedRules((client && (await readFeedRules(client))) ?? feedRulesOf(settings));
  const datasets = new Map((await readAllDatasets(out)).map((one) => [one.feed, one]));
  const feeds = new Map<string, Arrival[]>();
  for (const arrival of all) {
    const name = rules.feedOf(arrival.file)?.name;
    if (name !== undefined && !feeds.get(name)?.push(arrival)) feeds.set(name, [arrival]);
  }
  const checks = new Map<string | undefined, Check>();
  for (const [name, arrivals] of feeds) {
    const feed = { name, arrivals, dataset: datasets.get(name) };
    checks.set(name, await checkOfFeed(places, rules, feed));
  }
  return (results) => checks.get(rules.feedOf(results.file)?.name)?.(results);
}
