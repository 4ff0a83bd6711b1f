// Merges into a feed's dataset the files that have changed since its last merge.
import {
  endMerge,
  listUnmergedFeeds,
  noteReport,
  readDatasetState,
  readHistory,
} from '@csvmill/feed-store';
import {
  readUnmerged,
  requestReports,
  type DatasetState,
  type MergeEnd,
} from '@csvmill/feed-store';
import { heldIdsOf, inNameOrder, type History } from '@csvmill/feeds';
import { counted } from '@csvmill/pipeline';
import { messageOf } from '@csvmill/queue';
import type { WorkerOptions } from '../options.js';
import type { DatasetJob } from './dataset-jobs.js';
import { runDatasetTask } from './dataset-process.js';
import type { MergeInput, MergeOutput } from './dataset-tasks.js';

/** Small files take a few seconds in such a batch, so a backlog shows progress, and a crash loses little. */
const MAX_BATCH_FILES = 1000;
/** While more files are coming, merges take about a fifth of one core, but the dataset lags by ten seconds at most. */
const PAUSE = { factor: 4, maxMilliseconds: 10_000 };
/** After a failure the pause doubles, from what a clash with another worker needs to what a full disk does. */
const RETRY_MILLISECONDS = { first: 1000, last: 60_000 };

function inputOf(
  history: History,
  merging: MergeInput['merging'],
  files: string[],
  before: DatasetState,
): MergeInput {
  const { name, lines, checkpoint } = history;
  return {
    ...{ feed: name, merging, files },
    checked: lines.map(({ id }) => id),
    held: heldIdsOf(history),
    lastArrival: Math.max(
      checkpoint.last?.arrivedAt ?? 0,
      ...lines.map(({ arrivedAt }) => arrivedAt),
    ),
    isExpected: before.dataset !== undefined,
  };
}

function stateOf({ summary, unread }: MergeOutput, { dataset }: DatasetState): DatasetState {
  const changedAt = dataset?.revision === summary.revision ? dataset.changedAt : Date.now();
  const datasetProblem =
    unread.length > 0
      ? `The dataset lacks ${counted(unread.length, 'file')}, such as ${unread[0]}, whose results have no columns and whose input has changed or is gone. Have them sent again.`
      : undefined;
  return { dataset: { ...summary, changedAt }, datasetProblem };
}

export function mergeJob(options: WorkerOptions): DatasetJob {
  const { client, log } = options;
  const retryPauses = new Map<string, number>();
  const logged = new Set<string>();

  function failure(name: string, error: unknown, before: DatasetState): MergeEnd {
    const isMissing = (error as Error).name === 'DuckDbMissingError';
    const datasetProblem = isMissing
      ? messageOf(error)
      : `The dataset cannot be updated. ${messageOf(error)}`;
    if (!logged.has(datasetProblem)) log.warn(isMissing ? {} : { feed: name }, datasetProblem);
    logged.add(datasetProblem);
    const doubled = isMissing
      ? Infinity
      : 2 * (retryPauses.get(name) ?? RETRY_MILLISECONDS.first / 2);
    const pauseMilliseconds = Math.min(doubled, RETRY_MILLISECONDS.last);
    retryPauses.set(name, pauseMilliseconds);
    return { name, merged: [], state: { ...before, datasetProblem }, pauseMilliseconds };
  }

  async function run(name: string, stopped: AbortSignal): Promise<void> {
    const startedAt = Date.now();
    // The marks are read first, so the history is at least as new as they are.
    const marks = new Map(await readUnmerged(client, { name }));
    const [history, before] = await Promise.all([
      readHistory(client, name),
      readDatasetState(client, name),
    ]);
    const merging = history?.options.merging;
    if (!merging) return;
    const waiting = new Set(history.waiting.map(({ file }) => file));
    const ready = inNameOrder([...marks.keys()].filter((file) => !waiting.has(file)));
    const files = ready.slice(0, MAX_BATCH_FILES);
    if (files.length === 0) {
      return endMerge(client, { name, merged: [], state: before, pauseMilliseconds: 0 });
    }
    let output: MergeOutput;
    try {
      output = await runDatasetTask(
        options,
        'merge',
        inputOf(history, merging, files, before),
        stopped,
      );
    } catch (error) {
      return stopped.aborted ? undefined : endMerge(client, failure(name, error, before));
    }
    retryPauses.delete(name);
    logged.clear();
    const { summary, report, needed } = output;
    const pause = Math.min(PAUSE.factor * (Date.now() - startedAt), PAUSE.maxMilliseconds);
    await noteReport(client, { name, endedAt: report?.endedAt });
    await endMerge(client, {
      ...{ name, needed, state: stateOf(output, before) },
      merged: files.map((file) => [file, marks.get(file) ?? '']),
      pauseMilliseconds: files.length < ready.length || history.unfinished.length === 0 ? 0 : pause,
    });
    if (report?.revision !== summary.revision) await requestReports(client, { names: [name] });
    log.info(
      { feed: name, dataset: summary.name, files: files.length, rows: summary.rows },
      'merged',
    );
  }

  return { listDue: () => listUnmergedFeeds(client, {}), run };
}
