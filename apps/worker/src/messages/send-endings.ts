// Calls the webhook for each file that ends. Each call is a job, so one that keeps failing holds up no other.
import { callWebhook } from '@csvmill/destinations';
import { consume, ENDINGS, readStatus, sideQueue, workSideQueue } from '@csvmill/queue';
import type { FileStatus } from '@csvmill/queue';
import type { WorkerOptions } from '../options.js';

/** Doubling from a second, the attempts span about an hour. */
const CALL_OPTIONS = {
  attempts: 13,
  backoff: { type: 'exponential', delay: 1000, jitter: 0.25 },
  removeOnComplete: 100,
  removeOnFail: 100,
};

interface Call {
  format: 1;
  id: string;
  event: string;
  file: string;
  status: FileStatus | null;
}

/** Runs until the returned function is called. */
export async function sendEndings(
  { client, settings: { lockSeconds, webhookSecret: secret }, log }: WorkerOptions,
  url: string,
): Promise<() => Promise<unknown>> {
  const stopAdding = await consume(client, {
    key: 'webhook-cursor',
    stream: ENDINGS,
    batchSize: ENDINGS.kept,
    gathers: true,
    lockSeconds,
    log,
    async handle({ position, entries, hasGap }) {
      if (entries.length === 0) return position;
      if (hasGap) {
        log.warn(
          { after: position.cursor, before: entries[0].id },
          'the webhook may have missed files: more ended than Redis keeps while no worker with a webhook ran; "csvmill status" lists them',
        );
      }
      const jobs = entries.map(async ({ id, fields: { file, state: event } }) => {
        const status = (await readStatus(client, file)) ?? null;
        const data: Call = { format: 1, id, event, file, status };
        return { name: event, data, opts: { ...CALL_OPTIONS, jobId: `ending-${id}` } };
      });
      await sideQueue<Call>(client, 'webhook').addBulk(await Promise.all(jobs));
      return { cursor: entries[entries.length - 1].id };
    },
  });
  const stopCalling = workSideQueue<Call>(client, {
    name: 'webhook',
    concurrency: 4,
    lockSeconds,
    log,
    processor: ({ data, attemptsMade }, stopped) =>
      callWebhook({ url, secret }, data, stopped).catch((error: Error) => {
        const next = attemptsMade + 1 === CALL_OPTIONS.attempts ? 'giving up' : 'will try again';
        log.warn({ file: data.file }, `the webhook failed (${error.message}); ${next}`);
        throw error;
      }),
  });
  return () => Promise.all([stopAdding(), stopCalling()]);
}
