import { within } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';
import { redisUrlOf } from '../private-redis/address.js';
import { openService, type Service } from './open-service.js';

/** Ample for a million records. Without a limit, a Redis lost halfway would be waited for. */
const ANSWER_SECONDS = 120;

/** Connects, does one command's work, and closes. */
export async function withService<Result>(
  settings: Settings,
  work: (service: Service) => Promise<Result>,
): Promise<Result> {
  const service = await openService(settings, redisUrlOf(settings));
  try {
    const result = work(service);
    if (!(await within(ANSWER_SECONDS, result))) throw new Error('Redis has stopped answering.');
    return await result;
  } finally {
    await service.mill.close();
  }
}
