import { once } from 'node:events';
import type { Settings } from '@csvmill/settings';
import { redisUrlOf } from '../private-redis/address.js';
import { listenForStop } from '../start/stop-request.js';
import { createLog } from './log.js';
import { startRole, type Role } from './role.js';

/** Runs a role as this process's one job, until a signal stops it. A second signal ends it at once. */
export async function runRole(name: string, role: Role, settings: Settings): Promise<void> {
  const { stop, hurry } = listenForStop();
  hurry.signal.addEventListener('abort', () => process.exit(1));
  const log = await createLog(name, settings);
  const running = await startRole(role, settings, redisUrlOf(settings), log);
  if (!stop.signal.aborted) await once(stop.signal, 'abort');
  log.info({}, 'stopping');
  await running.close();
}
