// What every worker does beside the stages: feeds, datasets, messages, schedules and pruning.
import { followFeeds } from '@csvmill/feed-store';
import { ScheduleStore, workSchedules, type WorkerConfig } from '@csvmill/queue';
import { recipientsOf } from '@csvmill/settings';
import { workDatasets } from './datasets/work-datasets.js';
import { requestScheduledReports } from './datasets/report-job.js';
import { feedSourceOf } from './feeds/feed-source.js';
import { sendAlerts } from './messages/send-alerts.js';
import { sendEndings } from './messages/send-endings.js';
import type { WorkerOptions } from './options.js';
import { keepPruning } from './retention/keep-pruning.js';

/** Runs until the returned function is called. */
export async function startSideWork(
  options: WorkerOptions,
  config: WorkerConfig,
): Promise<() => Promise<unknown>> {
  const { client, settings, storage, log } = options;
  const stops: (() => Promise<unknown>)[] = [];
  const stop = (): Promise<unknown> => Promise.all(stops.map((each) => each()));
  try {
    // The recipients come first, or a new one would miss the first alerts.
    for (const recipient of recipientsOf(settings))
      stops.push(await sendAlerts(options, recipient));
    if (settings.webhook) stops.push(await sendEndings(options, settings.webhook));
    const source = feedSourceOf(options);
    stops.push(await followFeeds(client, { settings, out: storage.out, source, log }));
    if (settings.database) {
      const { workLoads } = await import('./database/load-job.js');
      stops.push(workLoads(options, settings.database));
    }
  } catch (error) {
    await stop();
    throw error;
  }
  const store = new ScheduleStore(client, storage.out);
  stops.push(
    workDatasets(options),
    keepPruning(options),
    workSchedules({
      ...{ store, config, lockSeconds: settings.lockSeconds, log },
      afterRun: (schedule, files) => requestScheduledReports(options, schedule.files, files),
    }),
  );
  return stop;
}
