import { readCorrections } from '@csvmill/corrections';
import { FIRST_STEP, openResults, openStorage, STAGES } from '@csvmill/pipeline';
import type { ResultsStore, Storage } from '@csvmill/pipeline';
import { openQueueClient, type Log, type QueueClient, type RedisSource } from '@csvmill/queue';
import type { CorrectionsInForce, Settings } from '@csvmill/settings';
import { stepOf } from '@csvmill/worker';
import { DEFAULT_OUT } from '../default-out.js';
import { version } from '../version.js';

/** What every role and service command works with. */
export interface Service {
  client: QueueClient;
  version: string;
  settings: Settings & { out: string };
  storage: { inbox: Storage; out: ResultsStore };
  correctionsInForce: () => Promise<CorrectionsInForce>;
  close(): Promise<void>;
}

/** Connects the queue to the pipeline's stages. The caller closes the service. */
export async function openService(
  settings: Settings,
  redis: RedisSource,
  log?: Log,
): Promise<Service> {
  const flow = { stages: STAGES, first: stepOf(FIRST_STEP) };
  const out = settings.out ?? DEFAULT_OUT;
  const storage = {
    inbox: await openStorage(settings.inbox, settings),
    out: await openResults(out, settings),
  };
  const client = await openQueueClient({ redis, prefix: settings.prefix, flow, log });
  const close = (): Promise<void> => {
    for (const each of Object.values(storage)) each.close();
    return client.close();
  };
  const correctionsInForce = async (): Promise<CorrectionsInForce> =>
    (await readCorrections(storage.out)).inForce;
  return { client, settings: { ...settings, out }, storage, version, correctionsInForce, close };
}
