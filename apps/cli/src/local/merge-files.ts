// `merge`, for the command line and for the library: some files as one feed, with its dataset and its alerts.
import { basename, resolve } from 'node:path';
import {
  claimName,
  incomingOf,
  loadDuckDb,
  readDataset,
  readReportState,
  reportDataset,
  summaryOf,
  updateDataset,
} from '@csvmill/datasets';
import { reportDigestOf, type Dataset } from '@csvmill/datasets';
import {
  entryIdOf,
  FeedRules,
  feedRulesOf,
  heldIdsOf,
  HistoryChange,
  inNameOrder,
  newHistory,
} from '@csvmill/feeds';
import type { Alert, FeedDataset, FeedOptions } from '@csvmill/feeds';
import { checkRunSettings, openResults, type ResultsStore } from '@csvmill/pipeline';
import { checkSettings, isBucketUrl, settingsFor, UsageError } from '@csvmill/settings';
import type { Settings, SettingsInput } from '@csvmill/settings';
import { DEFAULT_OUT } from '../default-out.js';
import { downloadInput } from './bucket-inputs.js';
import { checkLocation } from './check-location.js';
import type { ReportedFailure } from './failure.js';
import {
  checkDistinctDestinations,
  listInputs,
  resultsFolderOf,
  type InputFile,
} from './list-inputs.js';
import { loadMerged, type Loading } from './load-merged.js';
import { analyseDeliveries, type Analysed } from './merge-deliveries.js';

/** The report of so few rows takes a second or two, and is always made. */
const MAX_ROWS_ALWAYS_REPORTED = 100_000;

export interface MergedDelivery {
  file: string;
  /** With `hold`, it has a fault, and its rows are left out. */
  held: boolean;
  /** Those that it opened. A fault that an earlier delivery began opens none. */
  alerts: Pick<Alert, 'kind' | 'column' | 'message'>[];
  /** All that is wrong with it, as plain text for its sender. */
  note?: string;
  /** Why it could not be analysed. */
  error?: ReportedFailure;
}

export interface Merged extends Omit<FeedDataset, 'changedAt' | 'reportedAt'>, Loading {
  /** Whether report.html describes these rows. That of a large dataset is not made again at once. */
  isReportCurrent: boolean;
  /** Files of an earlier merge that were not given this time, and whose rows are therefore gone. */
  removed: string[];
  /** In the feed's order. */
  deliveries: MergedDelivery[];
}

/** The feed that the service would make of most of the files. If there is none, they are named for their folder. */
function feedNameOf(rules: FeedRules, inputs: InputFile[], paths: string[]): string {
  const names = inputs.map(({ name }) => rules.feedOf(name)?.name ?? '').sort();
  const middle = names[names.length >> 1];
  const isCommon = names.filter((name) => name === middle).length > names.length / 2;
  if (isCommon && /\p{L}/u.test(middle.replace(/\.\w+$/, ''))) return middle;
  return basename(resolve(paths[0], inputs[0].path === paths[0] ? '..' : '.'));
}

async function check(
  feed: string,
  options: FeedOptions,
  all: Analysed[],
): Promise<{ alerts: Alert[]; held: Set<string>; notes: Map<string, string> }> {
  const history = newHistory(feed, { ...options, expectEverySeconds: undefined }, Date.now());
  const change = new HistoryChange(history, () => Promise.resolve([]));
  change.update(all.map(({ entry }) => ({ file: entry.file, entries: [entry] })));
  const { events } = await change.finish();
  const alerts = events.flatMap(({ type, alert }) =>
    type === 'opened' && alert.kind !== 'late' ? alert : [],
  );
  return { alerts, held: new Set(heldIdsOf(history)), notes: change.notes() };
}

/** Gives whether the report is current. */
async function refreshReport(
  out: ResultsStore,
  dataset: Dataset,
  settings: Settings,
): Promise<boolean> {
  const { name, rows, deliveries } = dataset;
  const own = settingsFor(settings, deliveries.at(-1)?.file ?? name);
  const last = await readReportState(out, name);
  if (last?.digest === reportDigestOf(dataset, own)) return true;
  const isPaused = last && Date.now() < last.endedAt + last.pauseMilliseconds;
  if (isPaused && rows > MAX_ROWS_ALWAYS_REPORTED && !own.redact) return false;
  return (await reportDataset(out, name, own, settings.jobs)) !== undefined;
}

async function mergeInto(
  out: ResultsStore,
  paths: string[],
  settings: Settings,
  onEnd: (input: InputFile, all: InputFile[]) => void,
): Promise<Merged> {
  const inputs = await listInputs(paths, settings);
  checkDistinctDestinations(inputs, (input) => resultsFolderOf(input, settings.out));
  const names = inNameOrder(inputs.map(({ name }) => name));
  // Calling `merge` is asking for a dataset, even under `redact`.
  const rules = new FeedRules([...feedRulesOf(settings), { match: '*', dataset: true }]);
  const feed = feedNameOf(rules, inputs, paths);
  const options = rules.optionsOf(feed, names.at(-1));
  const merged = (await readDataset(out, await claimName(out, feed)))?.deliveries ?? [];
  const all = await analyseDeliveries(inputs, out, settings, merged, (input) =>
    onEnd(input, inputs),
  );
  const { alerts, held, notes } = await check(feed, options, all);
  const ids = new Set(all.flatMap(({ published }) => (published ? entryIdOf(published) : [])));
  const errors = new Map(all.map(({ input, error }) => [input.name, error]));
  // As in the service, their earlier versions stay as they are.
  const unreadable = new Set(all.flatMap(({ input, published }) => (published ? [] : input.name)));
  const removed = merged.map(({ file }) => file).filter((file) => !errors.has(file));
  const dataset = await updateDataset({
    ...{ out, feed, merging: options.merging ?? settings, fsync: settings.fsync },
    incoming: all.flatMap(({ input: { path, name }, published }) =>
      published
        ? incomingOf(out, published, async (folder) => ({
            input: isBucketUrl(path) ? await downloadInput(path, settings, folder) : path,
            settings: settingsFor(settings, name),
          }))
        : [],
    ),
    belongs: (delivery) => ids.has(entryIdOf(delivery)) || unreadable.has(delivery.file),
    isHeld: (delivery) =>
      unreadable.has(delivery.file) ? delivery.held === true : held.has(entryIdOf(delivery)),
  });
  const summary = summaryOf(out, dataset);
  const deliveries = [...new Set([...dataset.deliveries.map(({ file }) => file), ...names])].map(
    (file) => ({
      file,
      held: summary.held.includes(file),
      alerts: alerts
        .filter((alert) => alert.file === file)
        .map(({ kind, column, message }) => ({ kind, column, message })),
      note: notes.get(file),
      error: errors.get(file),
    }),
  );
  const isReportCurrent = await refreshReport(out, dataset, settings);
  const loading = await loadMerged(settings.database, out, dataset.name);
  return { ...summary, isReportCurrent, ...loading, removed, deliveries };
}

/** `onEnd` is told of each file that has been analysed. */
export async function mergeWith(
  paths: string[],
  given: Settings,
  onEnd: (input: InputFile, all: InputFile[]) => void = () => undefined,
): Promise<Merged> {
  if (paths.length === 0) throw new UsageError('Name the files to merge, or their folder.');
  const settings = { ...given, out: given.out ?? DEFAULT_OUT };
  await Promise.all([
    loadDuckDb(),
    checkRunSettings(settings),
    checkLocation(settings.out, 'write', settings),
  ]);
  const out = await openResults(settings.out, settings);
  return mergeInto(out, paths, settings, onEnd).finally(() => out.close());
}

/** Takes files, or folders of them, as one feed, and makes its dataset that of exactly these. A bad file gets an `error`. */
export async function mergeFiles(paths: string[], options: SettingsInput = {}): Promise<Merged> {
  return mergeWith(paths, checkSettings(options));
}
