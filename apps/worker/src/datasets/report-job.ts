// Makes the report of a dataset that has changed, or that a schedule has asked for.
import { folderOf, pauseAfter } from '@csvmill/datasets';
import {
  beginReport,
  listUnreportedFeeds,
  noteReport,
  readFeed,
  readFeeds,
  requestReports,
} from '@csvmill/feed-store';
import { FeedRules, feedRulesOf } from '@csvmill/feeds';
import { messageOf } from '@csvmill/queue';
import { matcherOf } from '@csvmill/settings';
import type { WorkerOptions } from '../options.js';
import type { DatasetJob } from './dataset-job.js';
import { runDatasetTask } from './dataset-process.js';

export function reportJob(options: WorkerOptions): DatasetJob {
  const { client, log } = options;
  async function run(name: string, stopped: AbortSignal): Promise<void> {
    const startedAt = Date.now();
    await beginReport(client, { name });
    const feed = await readFeed(client, name);
    if (!feed) return;
    try {
      const input = { feed: name, latest: feed.latest ?? name };
      await noteReport(client, {
        name,
        ...(await runDatasetTask(options, 'report', input, stopped)),
      });
    } catch (error) {
      if (stopped.aborted) return requestReports(client, { names: [name] });
      log.warn({ feed: name }, `cannot make the dataset's report: ${messageOf(error)}`);
      await noteReport(client, {
        name,
        endedAt: feed.dataset?.reportedAt,
        pauseMilliseconds: pauseAfter(startedAt),
      });
    }
  }
  return { listDue: () => listUnreportedFeeds(client, {}), isOneForAll: true, run };
}

/** For a scheduled run: the datasets of the files that it took, and those whose folders its patterns match. */
export async function requestScheduledReports(
  { client, settings }: WorkerOptions,
  patterns: string[],
  files: string[],
): Promise<void> {
  const rules = new FeedRules(feedRulesOf(settings));
  const taken = new Set(files.map((file) => rules.feedOf(file)?.name));
  const matches = matcherOf(patterns);
  const feeds = (await readFeeds(client)).filter(
    ({ name, dataset }) => dataset && (taken.has(name) || matches(folderOf(dataset.name))),
  );
  await requestReports(client, { names: feeds.map(({ name }) => name) });
}
