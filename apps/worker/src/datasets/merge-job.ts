// Merges into a feed's dataset the files that have changed since its last merge.
import { randomUUID } from 'node:crypto';
import {
  endMerge,
  listUnmergedFeeds,
  noteReport,
  readDatasetState,
  readHistory,
} from '@csvmill/feed-store';
import { beginMerge, requestReports, type DatasetState, type MergeEnd } from '@csvmill/feed-store';
import { heldIdsOf, inNameOrder, type History } from '@csvmill/feeds';
import { counted } from '@csvmill/pipeline';
import { messageOf } from '@csvmill/queue';
import type { WorkerOptions } from '../options.js';
import type { DatasetJob } from './dataset-job.js';
import { runDatasetTask } from './dataset-process.js';
import type { MergeInput, MergeOutput } from './dataset-tasks.js';

/** Small files take a few seconds in such a batch, so a backlog shows progress, and a crash loses little. */
const MAX_BATCH_FILES = 1000;
/** While more files are coming, merges take about a tenth of one core, but the dataset lags by ten seconds at most. */
const PAUSE = { factor: 9, maxMilliseconds: 10_000 };
/** Meanwhile a report would be out of date at once. Most bursts are over within a minute. */
const REPORT_DELAY_MILLISECONDS = 60_000;
/** After a failure the pause doubles, from what a clash with another worker needs to what a full disk does. */
const RETRY_MILLISECONDS = { first: 1000, last: 60_000 };

function inputOf(history: History, files: string[], before: DatasetState): MergeInput {
  const { name, options, lines } = history;
  return {
    ...{ feed: name, merging: options.merging as MergeInput['merging'], files },
    checked: lines.map(({ file, arrivedAt }) => ({ file, arrivedAt })),
    held: heldIdsOf(history),
    isExpected: before.dataset !== undefined,
  };
}

function stateOf(
  { summary, ...output }: MergeOutput,
  files: string[],
  { dataset, unread: before = [] }: DatasetState,
): DatasetState {
  const unread = [...before.filter((file) => !files.includes(file)), ...output.unread];
  const changedAt = dataset?.revision === summary.revision ? dataset.changedAt : Date.now();
  const datasetProblem =
    unread.length > 0
      ? `The dataset lacks ${counted(unread.length, 'file')}, such as ${unread[0]}, whose results are pruned or have no columns, and whose input has changed or is gone. Have them sent again.`
      : undefined;
  return { dataset: { ...summary, changedAt }, datasetProblem, unread };
}

type Ending = Omit<MergeEnd, 'name' | 'id'>;

export class MergeJob implements DatasetJob {
  private readonly retryPauses = new Map<string, number>();
  /** Each problem is logged once, until a merge succeeds. */
  private readonly logged = new Set<string>();

  constructor(private readonly options: WorkerOptions) {}

  listDue(): Promise<string[]> {
    return listUnmergedFeeds(this.options.client, {});
  }

  async run(name: string, stopped: AbortSignal): Promise<void> {
    const { client } = this.options;
    const id = randomUUID();
    // The marks are read first, so the history is at least as new as they are.
    const marks = new Map(await beginMerge(client, { name, id }));
    const [history, before] = await Promise.all([
      readHistory(client, name),
      readDatasetState(client, name),
    ]);
    const ending = history?.options.merging
      ? await this.merge(history, marks, before, stopped)
      : { merged: [...marks], needed: [], state: {}, pauseMilliseconds: 0 };
    await endMerge(client, { name, id, ...ending });
  }

  private async merge(
    history: History,
    marks: Map<string, string>,
    before: DatasetState,
    stopped: AbortSignal,
  ): Promise<Ending> {
    const { client, log } = this.options;
    const [{ name }, startedAt] = [history, Date.now()];
    const waiting = new Set(history.waiting.map(({ file }) => file));
    const ready = inNameOrder([...marks.keys()].filter((file) => !waiting.has(file)));
    const files = ready.slice(0, MAX_BATCH_FILES);
    if (files.length === 0) return { merged: [], needed: [], state: before, pauseMilliseconds: 0 };
    let output: MergeOutput;
    try {
      output = await runDatasetTask(
        this.options,
        'merge',
        inputOf(history, files, before),
        stopped,
      );
    } catch (error) {
      stopped.throwIfAborted();
      return { merged: [], needed: files, ...this.afterFailure(name, error, before) };
    }
    this.retryPauses.delete(name);
    this.logged.clear();
    const { summary, reportedAt, isReportCurrent, needed } = output;
    log.info(
      { feed: name, dataset: summary.name, files: files.length, rows: summary.rows },
      'merged',
    );
    await noteReport(client, { name, endedAt: reportedAt });
    const isBurst =
      files.length === ready.length && needed.length === 0 && history.unfinished.length > 0;
    const delayMilliseconds = isBurst ? REPORT_DELAY_MILLISECONDS : 0;
    if (!isReportCurrent) await requestReports(client, { names: [name], delayMilliseconds });
    const pause = Math.min(PAUSE.factor * (Date.now() - startedAt), PAUSE.maxMilliseconds);
    return {
      merged: files.map((file) => [file, marks.get(file) ?? '']),
      needed,
      state: stateOf(output, files, before),
      pauseMilliseconds: isBurst ? pause : 0,
    };
  }

  private afterFailure(
    name: string,
    error: unknown,
    before: DatasetState,
  ): Pick<Ending, 'state' | 'pauseMilliseconds'> {
    const isMissing = (error as Error).name === 'DuckDbMissingError';
    const datasetProblem = `${isMissing ? '' : 'The dataset cannot be updated. '}${messageOf(error)}`;
    if (!this.logged.has(datasetProblem))
      this.options.log.warn(isMissing ? {} : { feed: name }, datasetProblem);
    this.logged.add(datasetProblem);
    const { first, last } = RETRY_MILLISECONDS;
    const pauseMilliseconds = isMissing ? last : (this.retryPauses.get(name) ?? first);
    this.retryPauses.set(name, Math.min(2 * pauseMilliseconds, last));
    return { state: { ...before, datasetProblem }, pauseMilliseconds };
  }
}
