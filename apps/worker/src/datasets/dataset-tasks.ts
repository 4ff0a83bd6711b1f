// What is done to datasets in a process of its own. No task knows of Redis.
import { readCorrections } from '@csvmill/corrections';
import type { Load } from '@csvmill/database';
import {
  claimName,
  incomingOf,
  readDataset,
  readReportState,
  reportDataset,
} from '@csvmill/datasets';
import {
  reportDigestOf,
  summaryOf,
  updateDataset,
  type Incoming,
  type ReportState,
} from '@csvmill/datasets';
import {
  entryIdOf,
  FeedRules,
  feedRulesOf,
  type Arrival,
  type FeedDataset,
  type FeedOptions,
} from '@csvmill/feeds';
import {
  inParallel,
  isGrowingIdentity,
  localInput,
  openStorage,
  type ResultManifest,
  type ResultsStore,
} from '@csvmill/pipeline';
import type { Outcome } from '@csvmill/queue';
import { correctedSettingsFor, settingsFor, type FileSettings } from '@csvmill/settings';
import { arrivalOfResults } from '../feeds/arrival-time.js';
import type { WorkerOptions } from '../options.js';

/** Of inputs. So much takes a few minutes, well within a job's time limit. */
const MAX_BATCH_BYTES = 2 ** 30;

export interface TaskContext {
  settings: WorkerOptions['settings'];
  out: ResultsStore;
}

export interface MergeInput {
  feed: string;
  merging: NonNullable<FeedOptions['merging']>;
  files: string[];
  /** The entries that the feed's history has checked and still keeps. */
  checked: Arrival[];
  /** The ids of all that are held. */
  held: string[];
  /** Redis knows of a dataset. If that is gone, all of the feed's files are needed again. */
  isExpected: boolean;
}

export interface MergeOutput {
  summary: Omit<FeedDataset, 'changedAt'>;
  reportedAt?: number;
  isReportCurrent: boolean;
  needed: string[];
  /** Files whose rows could be read neither from their results nor from their inputs. */
  unread: string[];
}

async function correctedSettings(
  { settings, out }: TaskContext,
  file: string,
): Promise<FileSettings> {
  return correctedSettingsFor(settings, (await readCorrections(out)).inForce, file);
}

function incomingOfManifest(context: TaskContext, manifest: ResultManifest<Outcome>): Incoming {
  const { settings, out } = context;
  const { file, identity, profileSha256: results, outcome } = manifest;
  const published = {
    file,
    results,
    sha256: outcome.sha256,
    failed: outcome.failure !== undefined,
    isPruned: manifest.pruned !== undefined,
  };
  return incomingOf(
    out,
    { ...published, arrivedAt: arrivalOfResults(manifest) },
    async (folder) => ({
      input: await localInput(
        await openStorage(settings.inbox, settings),
        { file, identity },
        () => folder,
      ),
      settings: await correctedSettings(context, file),
    }),
  );
}

async function merge(context: TaskContext, input: MergeInput): Promise<MergeOutput> {
  const { settings, out } = context;
  const { feed, merging } = input;
  const [checked, held] = [new Set(input.checked.map(entryIdOf)), new Set(input.held)];
  const checkedFiles = new Set(input.checked.map(({ file }) => file));
  const rules = new FeedRules(feedRulesOf(settings));
  const belongs = ({ file }: { file: string }): boolean => rules.feedOf(file)?.name === feed;
  const needed: string[] = [];
  if (input.isExpected && !(await readDataset(out, await claimName(out, feed)))) {
    for await (const manifest of out.allManifests())
      if (belongs(manifest)) needed.push(manifest.file);
  }

  const manifests = new Map<string, ResultManifest<Outcome> | undefined>();
  await inParallel(input.files, async (file) =>
    manifests.set(file, await out.lastManifestOf(file)),
  );
  const incoming: Incoming[] = [];
  let bytes = 0;
  for (const manifest of input.files.map((file) => manifests.get(file))) {
    if (!manifest || isGrowingIdentity(manifest.identity) || !belongs(manifest)) continue;
    const one = incomingOfManifest(context, manifest);
    // A new version is merged once it has been checked. A file from before the kept history never is checked.
    if (!checked.has(entryIdOf(one)) && checkedFiles.has(one.file)) continue;
    if (bytes > MAX_BATCH_BYTES) needed.push(one.file);
    else incoming.push(one);
    bytes += manifest.bytes;
  }
  for (const one of incoming) checked.add(entryIdOf(one));
  const dataset = await updateDataset({
    ...{ out, feed, merging, incoming, belongs, fsync: settings.fsync },
    isHeld: (delivery) =>
      held.has(entryIdOf(delivery)) ||
      (merging.hold && delivery.held === true && !checked.has(entryIdOf(delivery))),
  });
  const last = await readReportState(out, dataset.name);
  const taken = new Set(dataset.deliveries.map(({ results }) => results));
  return {
    summary: summaryOf(out, dataset),
    reportedAt: last?.endedAt,
    isReportCurrent:
      last?.digest ===
      reportDigestOf(dataset, settingsFor(settings, dataset.deliveries.at(-1)?.file ?? feed)),
    needed,
    unread: incoming.flatMap(({ file, results }) => (taken.has(results) ? [] : file)),
  };
}

/** `latest` is the file whose settings apply. */
async function report(
  { settings, out }: TaskContext,
  { feed, latest }: { feed: string; latest: string },
): Promise<ReportState | undefined> {
  return reportDataset(out, await claimName(out, feed), settingsFor(settings, latest), 1);
}

async function load({ settings, out }: TaskContext, name: string): Promise<Load | undefined> {
  const { loadDataset } = await import('@csvmill/database');
  return loadDataset({ url: settings.database as string }, out, name);
}

export const DATASET_TASKS = { merge, report, load };
