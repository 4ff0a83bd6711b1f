// The jobs on datasets. What is due is noted in Redis together with the change that makes it so, and any worker turns
// that into a job. A job's id names its kind and its feed, so no two of them run at once.
import { digestOf } from '@csvmill/feeds';
import { workWhenDue } from '@csvmill/queue';
import type { WorkerOptions } from '../options.js';
import type { DatasetJob } from './dataset-job.js';
import { MergeJob } from './merge-job.js';
import { reportJob } from './report-job.js';

/** About as long as a small merge takes. */
const LOOK_SECONDS = 0.5;
/** So a long report holds up no merge. Each job has a process of its own. */
const JOBS_AT_ONCE = 2;

/** Runs until the returned function is called. */
export function workDatasets(options: WorkerOptions): () => Promise<void> {
  const { client, settings, log } = options;
  const jobs: Record<string, DatasetJob> = {
    merge: new MergeJob(options),
    report: reportJob(options),
  };
  return workWhenDue<{ feed: string }>(client, {
    name: 'datasets',
    concurrency: JOBS_AT_ONCE,
    lockSeconds: settings.lockSeconds,
    log,
    lookSeconds: LOOK_SECONDS,
    async listDue() {
      const due = [];
      for (const [name, job] of Object.entries(jobs)) {
        for (const feed of await job.listDue()) {
          due.push({
            name,
            id: `${name}-${job.isOneForAll ? 'all' : digestOf(feed)}`,
            data: { feed },
          });
        }
      }
      return due;
    },
    processor: ({ name, data }, stopped) => jobs[name].run(data.feed, stopped),
  });
}
