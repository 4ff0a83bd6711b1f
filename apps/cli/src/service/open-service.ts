import { FIRST_STEP, STAGES } from '@csvmill/pipeline';
import { openMill, type Log, type Mill } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';
import { stepOf } from '@csvmill/worker';
import type { Redis } from 'ioredis';

const DEFAULT_OUT = 'results';

/** What every role and service command works with. */
export interface Service {
  mill: Mill;
  settings: Settings & { out: string };
}

/** Connects the queue to the pipeline's stages. The caller closes `mill`. */
export async function openService(
  settings: Settings,
  redis: string | Redis,
  log?: Log,
): Promise<Service> {
  const flow = { stages: STAGES, first: stepOf(FIRST_STEP) };
  const mill = await openMill({ redis, prefix: settings.prefix, flow, log });
  return { mill, settings: { ...settings, out: settings.out ?? DEFAULT_OUT } };
}
